# Parses the standard and Qt headers once, and not once for each batch of sources. Only GCC's release build in batches
# does this, so the other presets still show what a file fails to include.

if(NOT (CMAKE_UNITY_BUILD AND CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_COMPILER_ID STREQUAL GNU))
    return()
endif()

set(standardHeaders algorithm array atomic chrono cmath condition_variable deque filesystem functional list map memory
    mutex optional set span sstream string thread vector)
set(quickHeaders ${standardHeaders} QObject QQmlEngine QQuickItem QTimer QVariant)
set(quickTargets spectrail spectrail-editor spectrail-released-studio spectrail-remote-reverb spectrail-window
    spectrail-window-tests)

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/Empty.cpp CONTENT "")
get_property(targets GLOBAL PROPERTY SPECTRAIL_TARGETS)
foreach(target IN LISTS targets)
    set(kind standard)
    if(target IN_LIST quickTargets)
        set(kind quick)
    endif()

    # GCC uses a precompiled header only if it agrees with the source on -fPIC, -pthread, -Wpedantic and -O0.
    # Otherwise it parses the headers as usual, which is no reason to fail where warnings are errors.
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:-fPIC;-pthread>")
    set_target_properties(${target} PROPERTIES PCH_WARN_INVALID OFF)
    get_target_property(options ${target} COMPILE_OPTIONS)
    list(FILTER options INCLUDE REGEX "^-O0$")

    set(headers spectrail-${kind}-headers${options})
    if(NOT TARGET ${headers})
        add_library(${headers} OBJECT ${PROJECT_BINARY_DIR}/generated/Empty.cpp)
        list(TRANSFORM ${kind}Headers REPLACE .+ <\\0> OUTPUT_VARIABLE names)
        target_precompile_headers(${headers} PRIVATE ${names})
        target_compile_options(${headers} PRIVATE ${SPECTRAIL_WARNINGS} -fPIC -pthread ${options})
        target_link_libraries(${headers} PRIVATE $<$<STREQUAL:${kind},quick>:Qt6::Quick>)
    endif()
    target_precompile_headers(${target} REUSE_FROM ${headers})
endforeach()
