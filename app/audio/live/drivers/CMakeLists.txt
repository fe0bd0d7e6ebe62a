spectrail_folder(spectrail-drivers)
target_link_libraries(spectrail-drivers
    PUBLIC spectrail-live
    PRIVATE PkgConfig::JACK PkgConfig::PULSE PkgConfig::RTAUDIO ${CMAKE_DL_LIBS})
