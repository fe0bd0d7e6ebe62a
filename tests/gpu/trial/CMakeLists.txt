# What the pack holds beside spectrail-cli, spectrail-gpu-tests and the CUDA module. try-gpu runs these on a card.

spectrail_executable(spectrail-gpu-trial Cases.cpp LivePlaying.cpp TimedRenders.cpp main.cpp)
target_link_libraries(spectrail-gpu-trial PRIVATE spectrail-batch spectrail-test-signals ${CMAKE_DL_LIBS})
spectrail_optimise_lightly(spectrail-gpu-trial)

# Stands in for both the CUDA module and the fault module, so that ./run check-pack can run try-gpu without a card.
add_library(spectrail-emulated-module MODULE ${PROJECT_SOURCE_DIR}/gpu/Module.cpp Fault.cu)
spectrail_configure(spectrail-emulated-module)
set_source_files_properties(Fault.cu PROPERTIES LANGUAGE CXX)
set_target_properties(spectrail-emulated-module PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(spectrail-emulated-module PRIVATE spectrail-emulated-gpu)
target_link_options(spectrail-emulated-module PRIVATE LINKER:--as-needed)

add_custom_target(spectrail-pack)
add_dependencies(spectrail-pack spectrail-cli spectrail-gpu-trial spectrail-gpu-tests spectrail-emulated-module)
if(TARGET spectrail-cuda)
    add_dependencies(spectrail-pack spectrail-cuda spectrail-gpu-fault)
endif()
