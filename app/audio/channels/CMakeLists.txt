spectrail_folder(spectrail-channels)
target_link_libraries(spectrail-channels PUBLIC spectrail-system PRIVATE spectrail-presets)
