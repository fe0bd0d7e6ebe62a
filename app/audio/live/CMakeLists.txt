# What the plug-in shows too. It has no Qt, devices or sound files.
target_sources(spectrail-core PRIVATE
    LoudnessMatcher.cpp Meters.cpp RecentAudio.cpp Scope.cpp SessionStatus.cpp Spectrogram.cpp)
target_link_libraries(spectrail-core PRIVATE PkgConfig::EBUR128)

target_sources(spectrail-app PRIVATE
    Devices.cpp DeviceSupervisor.cpp FilePlayer.cpp InputBuffer.cpp LoopReader.cpp Recorder.cpp Session.cpp
    SignalPath.cpp TakeFile.cpp
    drivers/Driver.cpp drivers/JackClient.cpp drivers/JackDriver.cpp drivers/PulseCapture.cpp
    drivers/PulseConnection.cpp drivers/PulseDriver.cpp drivers/Realtime.cpp
    drivers/RtAudioDriver.cpp drivers/RtAudioLink.cpp)
target_link_libraries(spectrail-app PRIVATE
    PkgConfig::JACK PkgConfig::PULSE PkgConfig::RTAUDIO PkgConfig::SOXR)
