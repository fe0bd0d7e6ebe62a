target_sources(spectrail-app PRIVATE
    DemoSounds.cpp Render.cpp TailEnd.cpp
    files/AudioReader.cpp files/AudioWriter.cpp files/Downmix.cpp files/Ffmpeg.cpp files/HeaderRepair.cpp
    files/Overview.cpp files/Sniffing.cpp files/SoundFile.cpp)
target_link_libraries(spectrail-app PUBLIC PkgConfig::SNDFILE)
