# What every program shares, the plug-in too. So it has no Qt: a host brings its own, and two do not mix.
spectrail_library(spectrail-core
    system/BusService.cpp system/ExitGuard.cpp system/Files.cpp system/Machine.cpp system/Portal.cpp system/Rtkit.cpp)
target_link_libraries(spectrail-core PUBLIC spectrail-engine PRIVATE spectrail-cpu PkgConfig::DBUS ${CMAKE_DL_LIBS})

file(RELATIVE_PATH moduleFolder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/spectrail)
target_compile_definitions(spectrail-core
    PUBLIC SPECTRAIL_VERSION="${PROJECT_VERSION}"
    PRIVATE SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS="${moduleFolder}")

# What the window and the command line share beyond that.
spectrail_library(spectrail-app compat/QtPresets.cpp)
target_link_libraries(spectrail-app PUBLIC spectrail-core Qt6::Core)

add_subdirectory(audio)
add_subdirectory(audio/live)
add_subdirectory(cli)
add_subdirectory(compute)
add_subdirectory(midi)
add_subdirectory(presets)
if(SPECTRAIL_WINDOW)
    add_subdirectory(ui)
endif()
add_subdirectory(plugin)
