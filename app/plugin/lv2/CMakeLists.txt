spectrail_bundle(spectrail-lv2 Spectrail.lv2/Spectrail.so lv2_descriptor lv2ui_descriptor)
target_link_libraries(spectrail-lv2 PRIVATE spectrail-plugin-link spectrail-format-headers)

spectrail_executable(spectrail-write-turtle WriteTurtle.cpp)
set_target_properties(spectrail-write-turtle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(spectrail-write-turtle PRIVATE spectrail-plugin)
target_compile_definitions(spectrail-write-turtle PRIVATE
    SPECTRAIL_MINOR_VERSION=${PROJECT_VERSION_MINOR} SPECTRAIL_MICRO_VERSION=${PROJECT_VERSION_PATCH})
set(lv2Folder ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/Spectrail.lv2)
add_custom_command(OUTPUT ${lv2Folder}/manifest.ttl DEPENDS spectrail-write-turtle
    COMMAND ${CMAKE_COMMAND} -E chdir ${lv2Folder} $<TARGET_FILE:spectrail-write-turtle>)
target_sources(spectrail-lv2-bundle PRIVATE ${lv2Folder}/manifest.ttl)
