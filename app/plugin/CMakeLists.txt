# The plug-in without its formats, which every build tests.
spectrail_folder(spectrail-plugin)
target_link_libraries(spectrail-plugin PUBLIC spectrail-compute spectrail-meters spectrail-midi spectrail-presets)

if(NOT SPECTRAIL_WINDOW)
    return()
endif()

# Of DPF, only its plain declarations of VST3 and its copy of CLAP's headers are used. Debian has no others.
find_path(SPECTRAIL_DPF distrho/src/travesty/factory.h PATHS /usr/local/share/dpf /usr/share/dpf DOC "DPF's source")
find_library(FFTW_ARCHIVE libfftw3f.a HINTS ${FFTW_LIBRARY_DIRS})
pkg_check_modules(LV2 QUIET IMPORTED_TARGET GLOBAL lv2>=1.18)
pkg_check_modules(XCB QUIET IMPORTED_TARGET GLOBAL xcb)
set(missing)
foreach(need "SPECTRAIL_DPF;dpf-source" "FFTW_ARCHIVE;libfftw3f.a" "LV2_FOUND;lv2-dev" "XCB_FOUND;libxcb1-dev")
    list(POP_FRONT need found)
    if(NOT ${found})
        list(APPEND missing ${need})
    endif()
endforeach()
if(missing)
    list(JOIN missing ", " missing)
    message(NOTICE "Building without the plug-ins, for lack of ${missing}")
    return()
endif()

add_library(spectrail-format-headers INTERFACE)
target_include_directories(spectrail-format-headers SYSTEM INTERFACE ${LV2_INCLUDE_DIRS} ${CMAKE_CURRENT_BINARY_DIR}/headers)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/headers)
foreach(folder travesty clap) # and not its parent, whose old copy of LV2 would hide the system's
    file(CREATE_LINK ${SPECTRAIL_DPF}/distrho/src/${folder} ${CMAKE_CURRENT_BINARY_DIR}/headers/${folder} SYMBOLIC)
endforeach()

add_subdirectory(link)
add_subdirectory(editor)

set(helperFiles $<TARGET_FILE:spectrail-editor> $<$<TARGET_EXISTS:spectrail-cuda>:$<TARGET_FILE:spectrail-cuda>>)

# One format's binary, from the sources of the calling folder, as `file` in build/bin. Further arguments are its entry
# points. It looks for the editor and the CUDA module beside itself.
function(spectrail_bundle target file)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX WriteTurtle)
    add_library(${target} MODULE ${sources})
    spectrail_configure(${target})

    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET file EXTENSION extension)
    set(output ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${folder})
    # FFTW's planner is global, so it has one of its own, which no other plug-in's planning or clean-up can touch.
    set_target_properties(${target} PROPERTIES OUTPUT_NAME Spectrail PREFIX "" SUFFIX ${extension}
        LIBRARY_OUTPUT_DIRECTORY ${output} SPECTRAIL_OWN_FFTW ${FFTW_ARCHIVE})
    set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports)
    file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: ${ARGN}; local: *; };\n")
    # It is never unloaded, since the CUDA module cannot be.
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports},--as-needed,-z,nodelete)
    if(NOT SPECTRAIL_SANITIZE) # a sanitizer's functions are in the host
        target_link_options(${target} PRIVATE LINKER:--no-undefined)
    endif()

    add_custom_target(${target}-bundle ALL)
    add_dependencies(${target}-bundle ${target} spectrail-editor)
    add_dependencies(spectrail-product ${target}-bundle)
    if(folder)
        add_custom_command(OUTPUT ${output}/spectrail-editor DEPENDS ${helperFiles} COMMAND_EXPAND_LISTS
            COMMAND ${CMAKE_COMMAND} -E copy ${helperFiles} ${PROJECT_SOURCE_DIR}/resources/desktop/copyright
                ${PROJECT_SOURCE_DIR}/LICENSE ${output})
        target_sources(${target}-bundle PRIVATE ${output}/spectrail-editor)
    endif()
endfunction()

string(REGEX REPLACE "^i.86$" i386 architecture ${CMAKE_SYSTEM_PROCESSOR})
set(vst3Folder Spectrail.vst3/Contents/${architecture}-linux)
add_subdirectory(lv2)
add_subdirectory(vst3)
add_subdirectory(clap)

include(Install.cmake)
