spectrail_folder(spectrail-compute)
target_link_libraries(spectrail-compute
    PUBLIC spectrail-system
    PRIVATE spectrail-cpu nlohmann_json::nlohmann_json)

file(RELATIVE_PATH moduleFolder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/spectrail)
target_compile_definitions(spectrail-compute PRIVATE SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS="${moduleFolder}")
