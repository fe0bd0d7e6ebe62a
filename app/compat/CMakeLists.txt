# The targets that programs written for a release link. They are built only for such a program.

add_library(spectrail-core INTERFACE)
target_link_libraries(spectrail-core INTERFACE spectrail-compute spectrail-meters spectrail-midi spectrail-presets)

spectrail_library(spectrail-loop-take LoopTake.cpp)
target_link_libraries(spectrail-loop-take PUBLIC spectrail-live)

if(TARGET Qt6::Core)
    spectrail_library(spectrail-qt-presets QtPresets.cpp)
    target_link_libraries(spectrail-qt-presets PUBLIC spectrail-presets Qt6::Core)
    spectrail_optimise_lightly(spectrail-qt-presets)

    add_library(spectrail-app INTERFACE)
    target_link_libraries(spectrail-app INTERFACE
        spectrail-core spectrail-batch spectrail-drivers spectrail-loop-take spectrail-midi-ports spectrail-qt-presets)
endif()

if(SPECTRAIL_WINDOW)
    spectrail_library(spectrail-released-studio Studio.cpp Studio.h)
    set_target_properties(spectrail-released-studio PROPERTIES AUTOMOC ON)
    target_link_libraries(spectrail-released-studio PUBLIC spectrail-app spectrail-window)
    spectrail_optimise_lightly(spectrail-released-studio)

    # A program that only loads the QML refers to nothing in the archive, and the linker would leave it out.
    add_library(spectrail-ui INTERFACE)
    target_link_libraries(spectrail-ui INTERFACE $<LINK_LIBRARY:WHOLE_ARCHIVE,spectrail-released-studio>)
    add_library(spectrail-uiplugin ALIAS spectrail-windowplugin)
endif()
