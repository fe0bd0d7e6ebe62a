spectrail_folder(spectrail-batch)
target_link_libraries(spectrail-batch PUBLIC spectrail-render)
spectrail_optimise_lightly(spectrail-batch)
