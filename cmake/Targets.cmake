# How the project's targets are compiled.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# The hot loops are vectorised by hand, so -O3 buys nothing but build time.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

if(SPECTRAIL_SANITIZE)
    add_compile_options(-fsanitize=${SPECTRAIL_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${SPECTRAIL_SANITIZE})
endif()
if(SPECTRAIL_FUZZERS)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Designated initialisers leave members at their defaults on purpose, hence the last flag.
set(SPECTRAIL_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -Wnon-virtual-dtor
    -Wno-missing-field-initializers $<$<BOOL:${SPECTRAIL_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    list(APPEND SPECTRAIL_WARNINGS -Wno-restrict) # GCC 12 sees overlaps inside std::string that cannot happen
endif()

# GCC collects its own garbage less often. That saves a tenth of its time, and takes about 200 MB more for each job.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=524288>)

function(spectrail_configure target)
    set_property(GLOBAL APPEND PROPERTY SPECTRAIL_TARGETS ${target})
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${SPECTRAIL_WARNINGS}>")
endfunction()

function(spectrail_library target)
    add_library(${target} STATIC ${ARGN})
    spectrail_configure(${target})
endfunction()

# The library of the calling folder, from all its sources. Further arguments are patterns for more of them.
# The folder may include only headers of the targets that it links, which tests/lint/structure.py checks.
function(spectrail_folder target)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp ${ARGN})
    spectrail_library(${target} ${sources})
endfunction()

function(spectrail_executable target)
    add_executable(${target} ${ARGN})
    spectrail_configure(${target})
endfunction()

# For targets that compute no audio. In a release build, they compile a quarter sooner at -O1 than at -O2.
function(spectrail_optimise_lightly)
    foreach(target IN LISTS ARGN)
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>
            $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>) # at -O1, GCC warns of every std::optional
    endforeach()
endfunction()

# What users get, without the tests.
add_custom_target(spectrail-product)

# A source that Highway compiles once for each instruction set, by having it include itself.
function(spectrail_simd_source target source)
    target_sources(${target} PRIVATE ${source})
    target_link_libraries(${target} PRIVATE PkgConfig::HWY)
    # The formulas use operators and keep vectors in structs, which sizeless vectors do not allow.
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON
        COMPILE_OPTIONS "-ffp-contract=fast;-fno-math-errno"
        COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
    if(SPECTRAIL_SANITIZE MATCHES undefined) # UBSan's checks in every inlined vector operation take minutes to compile
        set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=undefined)
    endif()
endfunction()
