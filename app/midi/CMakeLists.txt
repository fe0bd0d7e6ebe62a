spectrail_folder(spectrail-midi)
target_link_libraries(spectrail-midi PUBLIC spectrail-system)
