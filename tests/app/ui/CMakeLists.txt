target_link_libraries(spectrail-tests PRIVATE spectrail-window spectrail-ui) # the second is the bridge
add_dependencies(spectrail-tests spectrail)

find_package(Qt6 6.4 REQUIRED COMPONENTS QuickTest)
spectrail_executable(spectrail-window-tests MockHost.cpp MockHost.h Probe.cpp Probe.h)
set_target_properties(spectrail-window-tests PROPERTIES AUTOMOC ON)
target_link_libraries(spectrail-window-tests PRIVATE
    spectrail-test-support spectrail-window spectrail-windowplugin Qt6::QuickTest)

# `input` is a file, or a folder of files that share one home.
function(spectrail_window_test name input)
    add_test(NAME Window${name} COMMAND xvfb-run --auto-servernum "--server-args=-screen 0 1400x900x24"
        $<TARGET_FILE:spectrail-window-tests> -platform xcb -input ${CMAKE_CURRENT_SOURCE_DIR}/${input})
    set_tests_properties(Window${name} PROPERTIES LABELS app/ui TIMEOUT 900 ${usesJack})
endfunction()

file(GLOB inputs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} tst_*.qml)
foreach(input IN LISTS inputs)
    string(REGEX REPLACE "tst_(.*)\\.qml" "\\1" name ${input})
    spectrail_window_test(${name} ${input})
endforeach()
spectrail_window_test(Reopening reopening)
