# All that the window and the command line share.
spectrail_library(spectrail-app
    presets/FdverbPlugin.cpp presets/FdverbSettings.cpp presets/FdverbYaml.cpp presets/LoadedPreset.cpp
    presets/PresetFile.cpp presets/PresetJson.cpp presets/PresetLibrary.cpp presets/TextDecoding.cpp
    system/Files.cpp system/Machine.cpp)
target_link_libraries(spectrail-app
    PUBLIC spectrail-engine Qt6::Core
    PRIVATE spectrail-cpu PkgConfig::YAML ${CMAKE_DL_LIBS})

file(RELATIVE_PATH moduleFolder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/spectrail)
target_compile_definitions(spectrail-app
    PUBLIC SPECTRAIL_VERSION="${PROJECT_VERSION}"
    PRIVATE SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS="${moduleFolder}")

file(GLOB factoryPresets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/presets/*.json)
qt_add_resources(spectrail-app presets PREFIX /presets BASE ${PROJECT_SOURCE_DIR}/resources/presets
    FILES ${factoryPresets})

add_subdirectory(audio)
add_subdirectory(audio/live)
add_subdirectory(cli)
add_subdirectory(compute)
if(SPECTRAIL_WINDOW)
    add_subdirectory(ui)
endif()
