spectrail_folder(spectrail-stretch)
target_link_libraries(spectrail-stretch PUBLIC spectrail-compute)
