# The tests compile the same sources against their emulation, with or without the toolkit.
set(sources CheckpointBuffer.cpp CudaTailBackend.cpp Devices.cpp Handles.cpp Kernels.cu Pipeline.cpp Processor.cpp
    Snapshot.cpp VoiceSettings.cpp Workspace.cpp WorkspacePool.cpp WorkspaceSize.cpp)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
set(SPECTRAIL_GPU_SOURCES ${paths} PARENT_SCOPE)

if(SPECTRAIL_CUDA)
    include(${PROJECT_SOURCE_DIR}/cmake/Cuda.cmake)
endif()
if(NOT hasCuda)
    return()
endif()

# Machine code from Turing on, and PTX of the newest for GPUs to come.
if(NOT CMAKE_CUDA_ARCHITECTURES)
    set(CMAKE_CUDA_ARCHITECTURES 75-real 80-real 86-real 89-real 90)
    if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
        list(APPEND CMAKE_CUDA_ARCHITECTURES 100-real 120)
    endif()
endif()
enable_language(CUDA)
if(NOT CMAKE_CUDA20_STANDARD_COMPILE_OPTION) # CMake learnt the flag in 3.25.2
    set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
    set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
endif()

add_library(spectrail-cuda MODULE ${sources} Module.cpp)
spectrail_configure(spectrail-cuda)
set_target_properties(spectrail-cuda PROPERTIES
    CUDA_STANDARD 20 CUDA_VISIBILITY_PRESET hidden CUDA_RUNTIME_LIBRARY Shared
    BUILD_WITH_INSTALL_RPATH ON # the bundles copy it, and a build's own path would end in the present folder
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
if(NOT cudaIsFetched) # the programs find each user's own copy, and a package must not name the builder's home
    set_target_properties(spectrail-cuda PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()
# A register spill or any use of local memory is a warning, and with SPECTRAIL_WERROR an error.
set(cudaFlags --ftz=true -Xptxas=--warn-on-spills,--warn-on-local-memory-usage -Xcompiler=-Wall,-Wextra
    $<$<BOOL:${SPECTRAIL_WERROR}>:--Werror=all-warnings>)
target_compile_options(spectrail-cuda PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${cudaFlags}>")
# It takes windows and formatting from the engine, and nothing of the CPU back end: FFTW's licence must not meet cuFFT.
# Even the runtime is linked dynamically, so that no package holds code of NVIDIA's.
target_link_libraries(spectrail-cuda PRIVATE spectrail-engine CUDA::cudart CUDA::cufft)
target_link_options(spectrail-cuda PRIVATE LINKER:--as-needed LINKER:--no-undefined)
add_dependencies(spectrail-product spectrail-cuda)
install(TARGETS spectrail-cuda LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/spectrail)

# For try-gpu. It is built here because CUDA is enabled for this folder only. The releases' tests lack it.
set(fault ${PROJECT_SOURCE_DIR}/tests/gpu/trial/Fault.cu)
if(SPECTRAIL_TESTS AND EXISTS ${fault})
    add_library(spectrail-gpu-fault MODULE ${fault})
    set_target_properties(spectrail-gpu-fault PROPERTIES
        CUDA_STANDARD 20 CUDA_RUNTIME_LIBRARY Shared LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
