target_sources(spectrail-app PRIVATE
    Devices.cpp DeviceStream.cpp FilePlayer.cpp LoopReader.cpp LoudnessMatcher.cpp RecentAudio.cpp Recorder.cpp
    RtAudioLink.cpp Scope.cpp Session.cpp SignalPath.cpp TakeFile.cpp)
target_link_libraries(spectrail-app PRIVATE PkgConfig::RTAUDIO PkgConfig::SOXR PkgConfig::EBUR128)
