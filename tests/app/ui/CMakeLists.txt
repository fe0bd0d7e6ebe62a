target_link_libraries(spectrail-tests PRIVATE spectrail-window spectrail-ui) # the second is the bridge
add_dependencies(spectrail-tests spectrail)

find_package(Qt6 6.4 REQUIRED COMPONENTS QuickTest)
spectrail_executable(spectrail-window-tests JackClientName.cpp MockHost.cpp MockHost.h Probe.cpp Probe.h)
set_target_properties(spectrail-window-tests PROPERTIES AUTOMOC ON)
target_link_libraries(spectrail-window-tests PRIVATE
    spectrail-test-support spectrail-window spectrail-windowplugin Qt6::QuickTest)
target_link_options(spectrail-window-tests PRIVATE LINKER:--wrap=jack_client_open)
spectrail_do_not_optimise(spectrail-window-tests)

# An input is a file, or a folder of files that share one home.
file(GLOB inputs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} tst_*.qml)
set(display 100)
foreach(input IN LISTS inputs ITEMS reopening)
    string(REGEX REPLACE "tst_(.*)\\.qml" "\\1" name ${input})
    string(REPLACE reopening Reopening name ${name})
    # Each test looks for a free display from a number of its own, or two that start together would choose the same.
    math(EXPR display "${display} + 3")
    add_test(NAME Window${name} COMMAND xvfb-run --server-num=${display} --auto-servernum
        "--server-args=-screen 0 1400x900x24"
        $<TARGET_FILE:spectrail-window-tests> -platform xcb -input ${CMAKE_CURRENT_SOURCE_DIR}/${input})
    # JACK allows eight servers on a machine, so at most four of these tests run at once.
    math(EXPR lane "${display} % 4")
    # Mesa and Qt's renderers leak, so only the test classes look for leaks in the view-models.
    set_tests_properties(Window${name} PROPERTIES
        LABELS app/ui TIMEOUT 900 RESOURCE_LOCK jack-window-${lane} COST 500 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
    # The tests that look at pixels draw with OpenGL. Qt's software renderer halves the others' processor time.
    if(NOT name MATCHES "Assets|Playing|Reach|Views")
        set_property(TEST Window${name} APPEND PROPERTY ENVIRONMENT QT_QUICK_BACKEND=software)
    endif()
endforeach()
