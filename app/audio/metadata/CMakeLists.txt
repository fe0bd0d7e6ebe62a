spectrail_folder(spectrail-metadata)
target_link_libraries(spectrail-metadata
    PUBLIC spectrail-system
    PRIVATE spectrail-presets PkgConfig::PUGIXML PkgConfig::TAGLIB)
spectrail_optimise_lightly(spectrail-metadata)
