target_link_libraries(spectrail-tests PRIVATE spectrail-plugin)
if(NOT TARGET spectrail-lv2)
    return()
endif()

# Hosts of our own, which load the bundles as they are built. Real ones are in tests/hosts.
spectrail_library(spectrail-test-hosts hosts/ClapHost.cpp hosts/Lv2Host.cpp hosts/Vst3Host.cpp)
target_link_libraries(spectrail-test-hosts
    PUBLIC spectrail-test-support spectrail-plugin ${CMAKE_DL_LIBS} PRIVATE spectrail-format-headers)
spectrail_optimise_lightly(spectrail-test-hosts)
target_compile_definitions(spectrail-test-hosts PUBLIC SPECTRAIL_LV2="$<TARGET_FILE:spectrail-lv2>"
    SPECTRAIL_VST3="$<TARGET_FILE:spectrail-vst3>" SPECTRAIL_CLAP="$<TARGET_FILE:spectrail-clap>")

target_link_libraries(spectrail-tests PRIVATE spectrail-test-hosts spectrail-remote-reverb PkgConfig::FFTW)
add_dependencies(spectrail-tests spectrail spectrail-lv2-bundle spectrail-vst3-bundle spectrail-clap-bundle)

target_sources(spectrail-bench PRIVATE hosts/PluginCost.cpp)
target_link_libraries(spectrail-bench PRIVATE spectrail-test-hosts)
add_dependencies(spectrail-bench spectrail-lv2)
