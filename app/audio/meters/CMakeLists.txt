spectrail_folder(spectrail-meters)
target_link_libraries(spectrail-meters PUBLIC spectrail-engine PRIVATE spectrail-compute PkgConfig::EBUR128)
