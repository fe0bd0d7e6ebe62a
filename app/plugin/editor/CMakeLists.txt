spectrail_library(spectrail-remote-reverb RemoteReverb.cpp)
target_link_libraries(spectrail-remote-reverb PUBLIC spectrail-plugin-link spectrail-window)

spectrail_executable(spectrail-editor Keyboard.cpp main.cpp)
target_link_libraries(spectrail-editor PRIVATE spectrail-remote-reverb spectrail-windowplugin)
spectrail_optimise_lightly(spectrail-editor spectrail-remote-reverb)
