# What the plug-in shows too. It has no Qt, devices or sound files.
target_sources(spectrail-core PRIVATE
    LoudnessMatcher.cpp RecentAudio.cpp Scope.cpp SessionStatus.cpp Spectrogram.cpp)
target_link_libraries(spectrail-core PRIVATE PkgConfig::EBUR128)

target_sources(spectrail-app PRIVATE
    Devices.cpp DeviceStream.cpp DeviceSupervisor.cpp FilePlayer.cpp LoopReader.cpp Recorder.cpp RtAudioLink.cpp
    Session.cpp SignalPath.cpp TakeFile.cpp)
target_link_libraries(spectrail-app PRIVATE PkgConfig::RTAUDIO PkgConfig::SOXR)
