# For one user, as whole bundles: cmake --install build --component user-plugins --prefix ~
foreach(format lv2 vst3)
    install(DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/Spectrail.${format} DESTINATION .${format}
        USE_SOURCE_PERMISSIONS COMPONENT user-plugins EXCLUDE_FROM_ALL)
endforeach()
install(PROGRAMS $<TARGET_FILE:spectrail-clap> ${helperFiles} DESTINATION .clap COMPONENT user-plugins EXCLUDE_FROM_ALL)

# For the system. Hosts look in lib/, whatever the architecture, and the bundles link to one copy of each helper.
install(TARGETS spectrail-editor DESTINATION ${CMAKE_INSTALL_LIBDIR}/spectrail)
install(DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/Spectrail.lv2 DESTINATION lib/lv2 FILES_MATCHING PATTERN *.ttl)

function(spectrail_install_bundle format folder)
    install(TARGETS spectrail-${format} DESTINATION lib/${format}/${folder})
    file(RELATIVE_PATH helperFolder ${CMAKE_INSTALL_PREFIX}/lib/${format}/${folder} ${CMAKE_INSTALL_FULL_LIBDIR}/spectrail)
    set(helpers spectrail-editor)
    if(TARGET spectrail-cuda)
        list(APPEND helpers libspectrail-cuda.so)
    endif()
    set(links ${CMAKE_CURRENT_BINARY_DIR}/${format}-links)
    file(MAKE_DIRECTORY ${links})
    foreach(helper IN LISTS helpers)
        file(CREATE_LINK ${helperFolder}/${helper} ${links}/${helper} SYMBOLIC)
        install(FILES ${links}/${helper} DESTINATION lib/${format}/${folder})
    endforeach()
endfunction()

spectrail_install_bundle(lv2 Spectrail.lv2)
spectrail_install_bundle(vst3 ${vst3Folder})

# A CLAP is one file. It lies with the helpers, and hosts find a link to it.
install(TARGETS spectrail-clap DESTINATION ${CMAKE_INSTALL_LIBDIR}/spectrail)
file(RELATIVE_PATH clapFile ${CMAKE_INSTALL_PREFIX}/lib/clap ${CMAKE_INSTALL_FULL_LIBDIR}/spectrail/Spectrail.clap)
file(CREATE_LINK ${clapFile} ${CMAKE_CURRENT_BINARY_DIR}/Spectrail.clap SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/Spectrail.clap DESTINATION lib/clap)
