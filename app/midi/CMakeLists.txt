target_sources(spectrail-app PRIVATE MidiInput.cpp MidiMap.cpp MidiMessage.cpp SequencerPorts.cpp)
target_link_libraries(spectrail-app PRIVATE PkgConfig::RTMIDI)
