target_link_libraries(spectrail-tests PRIVATE spectrail-ui)
add_dependencies(spectrail-tests spectrail)

find_package(Qt6 6.4 REQUIRED COMPONENTS QuickTest)
spectrail_executable(spectrail-window-tests Probe.cpp Probe.h)
set_target_properties(spectrail-window-tests PROPERTIES AUTOMOC ON)
target_link_libraries(spectrail-window-tests PRIVATE
    spectrail-test-support spectrail-ui spectrail-uiplugin Qt6::QuickTest)
foreach(input tst_Comparing.qml tst_Knobs.qml tst_Layers.qml tst_Playing.qml tst_Presets.qml tst_Takes.qml
        tst_Views.qml reopening)
    string(REGEX REPLACE "tst_(.*)\\.qml" "\\1" name ${input})
    string(REPLACE reopening Reopening name ${name})
    add_test(NAME Window${name} COMMAND xvfb-run --auto-servernum "--server-args=-screen 0 1400x900x24"
        $<TARGET_FILE:spectrail-window-tests> -platform xcb -input ${CMAKE_CURRENT_SOURCE_DIR}/${input})
    set_tests_properties(Window${name} PROPERTIES LABELS app/ui TIMEOUT 900 RESOURCE_LOCK jack)
endforeach()
