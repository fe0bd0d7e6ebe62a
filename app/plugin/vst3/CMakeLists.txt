spectrail_bundle(spectrail-vst3 ${vst3Folder}/Spectrail.so GetPluginFactory ModuleEntry ModuleExit)
target_link_libraries(spectrail-vst3 PRIVATE spectrail-plugin-link spectrail-format-headers)
