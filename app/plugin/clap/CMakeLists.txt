spectrail_bundle(spectrail-clap Spectrail.clap clap_entry)
target_link_libraries(spectrail-clap PRIVATE spectrail-plugin-link spectrail-format-headers)
