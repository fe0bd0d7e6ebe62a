spectrail_folder(spectrail-system)
target_link_libraries(spectrail-system PUBLIC spectrail-engine PRIVATE PkgConfig::DBUS ${CMAKE_DL_LIBS})
target_compile_definitions(spectrail-system PUBLIC SPECTRAIL_VERSION="${PROJECT_VERSION}")
