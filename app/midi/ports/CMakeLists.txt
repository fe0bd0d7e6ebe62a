spectrail_folder(spectrail-midi-ports)
target_link_libraries(spectrail-midi-ports PUBLIC spectrail-midi PRIVATE PkgConfig::RTMIDI)
