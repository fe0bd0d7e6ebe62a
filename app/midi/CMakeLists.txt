target_sources(spectrail-core PRIVATE MidiMessage.cpp)
target_sources(spectrail-app PRIVATE MidiFile.cpp MidiInput.cpp MidiMap.cpp MidiTracks.cpp SequencerPorts.cpp)
target_link_libraries(spectrail-app PRIVATE PkgConfig::RTMIDI)
