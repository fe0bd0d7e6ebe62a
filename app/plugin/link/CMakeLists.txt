spectrail_folder(spectrail-plugin-link)
target_link_libraries(spectrail-plugin-link PUBLIC spectrail-plugin PkgConfig::XCB)
spectrail_optimise_lightly(spectrail-plugin-link)
