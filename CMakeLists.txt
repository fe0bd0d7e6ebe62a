cmake_minimum_required(VERSION 3.25)
project(Spectrail VERSION 0.1.0 DESCRIPTION "Spectral reverb for sound design" LANGUAGES CXX)
set(SPECTRAIL_APP_ID app.spectrail.Spectrail)

option(SPECTRAIL_WINDOW "Build the desktop application" ON)
option(SPECTRAIL_CUDA "Build the CUDA module if CUDA 12 or 13 is found" ON)
option(SPECTRAIL_TESTS "Build the tests and benchmarks" ON)
option(SPECTRAIL_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
option(SPECTRAIL_WERROR "Treat compiler warnings as errors" OFF)
set(SPECTRAIL_SANITIZE "" CACHE STRING "The value of -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(engine)
add_subdirectory(cpu-fallback)
add_subdirectory(gpu)
add_subdirectory(app)

if(SPECTRAIL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
