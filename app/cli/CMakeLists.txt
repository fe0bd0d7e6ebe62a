spectrail_executable(spectrail-cli
    ListCommands.cpp LiveCommand.cpp MeasureCommands.cpp Options.cpp RenderCommand.cpp Terminal.cpp main.cpp)
target_sources(spectrail-cli PRIVATE DevicesCommand.cpp LiveControls.cpp LiveOptions.cpp PresetToSave.cpp)
target_link_libraries(spectrail-cli PRIVATE spectrail-app)
add_dependencies(spectrail-product spectrail-cli)
install(TARGETS spectrail-cli)
