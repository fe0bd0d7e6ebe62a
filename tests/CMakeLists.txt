find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
pkg_check_modules(JACK REQUIRED IMPORTED_TARGET jack)

string(COMPARE NOTEQUAL "${SPECTRAIL_SANITIZE}" "" sanitized)
spectrail_library(spectrail-test-support
    support/Oracle.cpp support/PlainFft.cpp support/Rig.cpp support/Scratch.cpp support/Servers.cpp support/Signals.cpp)
target_link_libraries(spectrail-test-support PUBLIC spectrail-app spectrail-cpu PkgConfig::JACK)
target_compile_definitions(spectrail-test-support PUBLIC
    SPECTRAIL_CLI="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/spectrail-cli"
    SPECTRAIL_SOURCE="${PROJECT_SOURCE_DIR}"
    SPECTRAIL_FAILED_AUDIO="${PROJECT_BINARY_DIR}/failed-audio"
    SPECTRAIL_SANITIZED=${sanitized})

# The unchanged sources of gpu/, kernels included, as plain C++ against the emulation.
spectrail_library(spectrail-emulated-gpu
    ${SPECTRAIL_GPU_SOURCES} gpu/emulation/Cufft.cpp gpu/emulation/Device.cpp gpu/emulation/Runtime.cpp)
set_source_files_properties(${PROJECT_SOURCE_DIR}/gpu/Kernels.cu PROPERTIES LANGUAGE CXX)
target_include_directories(spectrail-emulated-gpu PUBLIC gpu/emulation/include)
target_link_libraries(spectrail-emulated-gpu PUBLIC spectrail-test-support)

# One program holds every class, and CTest runs each on its own. A test's folder is its label.
set(tests
    app/audio/AudioReaderTest.cpp app/audio/DeviceTest.cpp app/audio/LoudnessMatcherTest.cpp
    app/audio/RecorderTest.cpp app/audio/RenderTest.cpp app/audio/SessionTest.cpp app/audio/SignalPathTest.cpp
    app/presets/PresetFormatsTest.cpp app/presets/PresetLibraryTest.cpp
    cpu-fallback/OracleTest.cpp
    engine/ChangeTest.cpp engine/EchoesTest.cpp engine/ParameterTest.cpp engine/SchedulingTest.cpp
    engine/SignalTest.cpp engine/TailControlsTest.cpp
    gpu/ConformanceTest.cpp gpu/FailoverTest.cpp gpu/TrafficTest.cpp)
# These add minutes under a sanitizer, and reach little that the others do not.
if(NOT SPECTRAIL_SANITIZE)
    list(APPEND tests app/cli/CommandLineTest.cpp app/cli/LiveCommandTest.cpp app/cli/ManualTest.cpp
        app/presets/FactoryPresetsTest.cpp engine/ShortHopTest.cpp)
endif()
if(SPECTRAIL_WINDOW)
    list(APPEND tests app/ui/KnobScaleTest.cpp app/ui/SavedStateTest.cpp)
endif()
spectrail_executable(spectrail-tests ${tests} support/HeapWatch.cpp support/main.cpp)
set_source_files_properties(support/HeapWatch.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(spectrail-tests PROPERTIES AUTOMOC ON)
target_compile_options(spectrail-tests PRIVATE -O0) # the work is in the libraries, and this builds sooner
target_link_libraries(spectrail-tests PRIVATE spectrail-emulated-gpu Qt6::Test PkgConfig::HWY PkgConfig::EBUR128)

set(support ${CMAKE_CURRENT_SOURCE_DIR}/support)
foreach(source IN LISTS tests)
    cmake_path(GET source STEM class)
    cmake_path(GET source PARENT_PATH folder)
    add_test(NAME ${class} COMMAND spectrail-tests ${class})
    set_tests_properties(${class} PROPERTIES LABELS ${folder} TIMEOUT 900
        ENVIRONMENT "TSAN_OPTIONS=suppressions=${support}/thread-suppressions.txt;LSAN_OPTIONS=suppressions=${support}/leak-suppressions.txt")
    # JACK names a client's socket without its server, so two tests' clients would collide even on servers of their own.
    if(class MATCHES "Device|Failover|LiveCommand|Manual|SavedState")
        set_tests_properties(${class} PROPERTIES RESOURCE_LOCK jack)
    endif()
endforeach()

if(SPECTRAIL_WINDOW)
    target_link_libraries(spectrail-tests PRIVATE spectrail-ui)
    add_dependencies(spectrail-tests spectrail)

    find_package(Qt6 6.4 REQUIRED COMPONENTS QuickTest)
    spectrail_executable(spectrail-window-tests app/ui/Probe.cpp app/ui/Probe.h)
    set_target_properties(spectrail-window-tests PROPERTIES AUTOMOC ON)
    target_link_libraries(spectrail-window-tests PRIVATE
        spectrail-test-support spectrail-ui spectrail-uiplugin Qt6::QuickTest)
    foreach(input tst_Comparing.qml tst_Knobs.qml tst_Layers.qml tst_Playing.qml tst_Presets.qml tst_Takes.qml
            tst_Views.qml reopening)
        string(REGEX REPLACE "tst_(.*)\\.qml" "\\1" name ${input})
        string(REPLACE reopening Reopening name ${name})
        add_test(NAME Window${name} COMMAND xvfb-run --auto-servernum "--server-args=-screen 0 1400x900x24"
            $<TARGET_FILE:spectrail-window-tests> -platform xcb -input ${CMAKE_CURRENT_SOURCE_DIR}/app/ui/${input})
        set_tests_properties(Window${name} PROPERTIES LABELS app/ui TIMEOUT 900 RESOURCE_LOCK jack)
    endforeach()
endif()

# The rest is run by hand, through ./run bench, soak and fuzz.
find_package(benchmark REQUIRED)
spectrail_executable(spectrail-bench bench/Measure.cpp bench/Stages.cpp bench/Whole.cpp)
target_link_libraries(spectrail-bench PRIVATE spectrail-test-support PkgConfig::FFTW benchmark::benchmark_main)
add_dependencies(spectrail-bench spectrail-cli)

spectrail_executable(spectrail-soak soak/Soak.cpp)
target_link_libraries(spectrail-soak PRIVATE spectrail-test-support)

# Compiled in every build, so that it cannot rot.
add_library(spectrail-fuzz-target OBJECT fuzz/PresetFuzzer.cpp)
spectrail_configure(spectrail-fuzz-target)
target_link_libraries(spectrail-fuzz-target PRIVATE spectrail-app)
if(SPECTRAIL_FUZZERS)
    # Only the readers and what they call: instrumenting the whole engine would take minutes.
    file(GLOB readers ../app/presets/*.cpp ../engine/model/*.cpp ../engine/base/Units.cpp ../app/system/Files.cpp)
    spectrail_executable(spectrail-fuzz fuzz/PresetFuzzer.cpp ${readers})
    target_link_libraries(spectrail-fuzz PRIVATE Qt6::Core PkgConfig::YAML)
    target_link_options(spectrail-fuzz PRIVATE -fsanitize=fuzzer)
endif()
