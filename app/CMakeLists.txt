# All that the window and the command line share.
spectrail_library(spectrail-app
    audio/DemoSounds.cpp audio/Render.cpp audio/TailEnd.cpp
    audio/files/AudioReader.cpp audio/files/AudioWriter.cpp audio/files/Downmix.cpp audio/files/Ffmpeg.cpp
    audio/files/HeaderRepair.cpp audio/files/Overview.cpp audio/files/Sniffing.cpp audio/files/SoundFile.cpp
    audio/live/Devices.cpp audio/live/DeviceStream.cpp audio/live/FilePlayer.cpp audio/live/LoopReader.cpp
    audio/live/LoudnessMatcher.cpp audio/live/RecentAudio.cpp audio/live/Recorder.cpp audio/live/RtAudioLink.cpp
    audio/live/Scope.cpp audio/live/Session.cpp audio/live/SignalPath.cpp audio/live/TakeFile.cpp
    compute/Capacity.cpp compute/Compute.cpp compute/SelfTest.cpp
    presets/FdverbPlugin.cpp presets/FdverbSettings.cpp presets/FdverbYaml.cpp presets/LoadedPreset.cpp
    presets/PresetFile.cpp presets/PresetJson.cpp presets/PresetLibrary.cpp presets/TextDecoding.cpp
    system/Files.cpp system/Machine.cpp)
target_link_libraries(spectrail-app
    PUBLIC spectrail-engine Qt6::Core PkgConfig::SNDFILE
    PRIVATE spectrail-cpu PkgConfig::RTAUDIO PkgConfig::SOXR PkgConfig::EBUR128 PkgConfig::YAML ${CMAKE_DL_LIBS})

file(RELATIVE_PATH moduleFolder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/spectrail)
target_compile_definitions(spectrail-app
    PUBLIC SPECTRAIL_VERSION="${PROJECT_VERSION}"
    PRIVATE SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS="${moduleFolder}")

file(GLOB factoryPresets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/presets/*.json)
qt_add_resources(spectrail-app presets PREFIX /presets BASE ${PROJECT_SOURCE_DIR}/resources/presets
    FILES ${factoryPresets})

spectrail_executable(spectrail-cli
    cli/ListCommands.cpp cli/LiveCommand.cpp cli/MeasureCommands.cpp cli/Options.cpp cli/RenderCommand.cpp
    cli/Terminal.cpp cli/main.cpp)
target_link_libraries(spectrail-cli PRIVATE spectrail-app)
install(TARGETS spectrail-cli)

if(SPECTRAIL_WINDOW)
    add_subdirectory(ui)
endif()
