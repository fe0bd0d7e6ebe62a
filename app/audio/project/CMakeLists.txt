spectrail_folder(spectrail-project)
target_link_libraries(spectrail-project PUBLIC spectrail-render PRIVATE spectrail-midi)
spectrail_optimise_lightly(spectrail-project)
