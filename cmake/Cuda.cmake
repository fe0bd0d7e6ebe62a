# Finds a CUDA toolkit that can compile the kernels. It sets hasCuda, or says why there will be no module.
# In order: one that the user names, the one that "./run cuda" has fetched, and the system's.

set(hasCuda OFF)
set(fetchedCuda $ENV{HOME}/.local/share/spectrail/cuda/nvidia/cu13)
if("$ENV{XDG_DATA_HOME}" MATCHES "^/")
    set(fetchedCuda $ENV{XDG_DATA_HOME}/spectrail/cuda/nvidia/cu13)
endif()
find_program(nvcc NAMES ${CMAKE_CUDA_COMPILER} $ENV{CUDACXX} nvcc NO_CACHE PATH_SUFFIXES bin
    HINTS ${CUDAToolkit_ROOT} ENV CUDAToolkit_ROOT ${fetchedCuda} PATHS ENV CUDA_PATH /usr/local/cuda)
if(NOT nvcc)
    message(STATUS "Building without the CUDA module, which needs CUDA 12 or 13 with cuFFT")
    return()
endif()

# enable_language would stop the whole build at a toolkit that refuses this GCC or its headers. So each toolkit first
# compiles the kernels on trial, and CMake forgets what it knew of the one before.
file(TIMESTAMP ${nvcc} installed)
set(toolchain "${nvcc} ${installed} ${CMAKE_CUDA_HOST_COMPILER} $ENV{CUDAHOSTCXX} ${CMAKE_CXX_COMPILER_VERSION}")
if(NOT toolchain STREQUAL SPECTRAIL_WORKING_CUDA)
    get_cmake_property(known CACHE_VARIABLES)
    list(FILTER known INCLUDE REGEX "^(CUDA_.*_LIBRARY|CUDA_CUDART|CUDAToolkit_.*(DIR|FILE|EXECUTABLE)|SPECTRAIL_WORKING_CUDA)$")
    foreach(entry IN LISTS known)
        unset(${entry} CACHE)
    endforeach()
    file(REMOVE ${CMAKE_PLATFORM_INFO_DIR}/CMakeCUDACompiler.cmake)

    set(hostCompiler ${CMAKE_CUDA_HOST_COMPILER} $ENV{CUDAHOSTCXX})
    list(TRANSFORM hostCompiler PREPEND -ccbin=)
    execute_process(RESULT_VARIABLE failed OUTPUT_VARIABLE report ERROR_VARIABLE report
        COMMAND ${nvcc} ${hostCompiler} -std=c++20 -arch=sm_75 -I${PROJECT_SOURCE_DIR}
            -c ${PROJECT_SOURCE_DIR}/gpu/Kernels.cu -o ${CMAKE_CURRENT_BINARY_DIR}/trial.o)
    if(failed)
        string(REGEX MATCH "[^\n]*(error|fatal)[^\n]*" cause "${report}")
        if(NOT cause)
            string(STRIP "${report}" cause)
        endif()
        message(NOTICE "Building without the GPU, because ${nvcc} cannot compile here:\n  ${cause}\n"
            "\"./run cuda\" fetches CUDA 13.0. If GCC is too new for that too, name an older one in CUDAHOSTCXX.")
        return()
    endif()
endif()

set(CMAKE_CUDA_COMPILER ${nvcc})
set(CUDAToolkit_NVCC_EXECUTABLE ${nvcc})
cmake_path(GET nvcc PARENT_PATH CUDAToolkit_BIN_DIR)
find_package(CUDAToolkit 12 QUIET)
if(NOT CUDAToolkit_FOUND OR CUDAToolkit_VERSION_MAJOR GREATER 13 OR NOT TARGET CUDA::cufft)
    message(NOTICE "Building without the GPU, because ${nvcc} is not of CUDA 12 or 13 with cuFFT. "
        "\"./run cuda\" fetches CUDA 13.0.")
    return()
endif()
set(SPECTRAIL_WORKING_CUDA "${toolchain}" CACHE INTERNAL "The toolkit that has passed its trial")
cmake_path(IS_PREFIX fetchedCuda ${nvcc} NORMALIZE cudaIsFetched)
set(hasCuda ON)
