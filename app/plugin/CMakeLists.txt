# The plug-in without its formats, which every build tests.
spectrail_library(spectrail-plugin
    HostBlock.cpp HostKeys.cpp HostParameters.cpp HostValues.cpp Instance.cpp InstanceHolding.cpp InstancePlaying.cpp
    NoiseClaim.cpp Player.cpp PluginState.cpp Programs.cpp Workers.cpp)
target_link_libraries(spectrail-plugin PUBLIC spectrail-core)

if(NOT SPECTRAIL_WINDOW OR SPECTRAIL_SANITIZE)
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

spectrail_library(spectrail-plugin-link
    link/Channel.cpp link/DropRelay.cpp link/EditorLink.cpp link/EditorProcess.cpp link/EditorWindow.cpp link/Frame.cpp link/Messages.cpp)
target_link_libraries(spectrail-plugin-link PUBLIC spectrail-plugin PkgConfig::XCB)

spectrail_library(spectrail-remote-reverb editor/RemoteReverb.cpp)
target_link_libraries(spectrail-remote-reverb PUBLIC spectrail-plugin-link spectrail-app)
spectrail_executable(spectrail-editor editor/Keyboard.cpp editor/main.cpp)
target_link_libraries(spectrail-editor PRIVATE spectrail-remote-reverb spectrail-ui spectrail-uiplugin)

set(helperFiles $<TARGET_FILE:spectrail-editor> $<$<TARGET_EXISTS:spectrail-cuda>:$<TARGET_FILE:spectrail-cuda>>)

# One format's binary, from its folder of sources, as `file` in build/bin. Further arguments are its entry points. It
# looks for the editor and the CUDA module beside itself.
function(spectrail_bundle format file)
    set(target spectrail-${format})
    file(GLOB sources CONFIGURE_DEPENDS ${format}/*.cpp)
    list(FILTER sources EXCLUDE REGEX WriteTurtle)
    add_library(${target} MODULE ${sources})
    spectrail_configure(${target})
    target_link_libraries(${target} PRIVATE spectrail-plugin-link spectrail-format-headers)

    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET file EXTENSION extension)
    set(output ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${folder})
    # FFTW's planner is global, so it has one of its own, which no other plug-in's planning or clean-up can touch.
    set_target_properties(${target} PROPERTIES OUTPUT_NAME Spectrail PREFIX "" SUFFIX ${extension}
        LIBRARY_OUTPUT_DIRECTORY ${output} SPECTRAIL_OWN_FFTW ${FFTW_ARCHIVE})
    set(exports ${CMAKE_CURRENT_BINARY_DIR}/${format}.exports)
    file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: ${ARGN}; local: *; };\n")
    # It is never unloaded, since the CUDA module cannot be.
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports},--as-needed,--no-undefined,-z,nodelete)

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
spectrail_bundle(lv2 Spectrail.lv2/Spectrail.so lv2_descriptor lv2ui_descriptor)
spectrail_bundle(vst3 ${vst3Folder}/Spectrail.so GetPluginFactory ModuleEntry ModuleExit)
spectrail_bundle(clap Spectrail.clap clap_entry)

spectrail_executable(spectrail-write-turtle lv2/WriteTurtle.cpp)
set_target_properties(spectrail-write-turtle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(spectrail-write-turtle PRIVATE spectrail-plugin)
target_compile_definitions(spectrail-write-turtle PRIVATE
    SPECTRAIL_MINOR_VERSION=${PROJECT_VERSION_MINOR} SPECTRAIL_MICRO_VERSION=${PROJECT_VERSION_PATCH})
set(lv2Folder ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/Spectrail.lv2)
add_custom_command(OUTPUT ${lv2Folder}/manifest.ttl DEPENDS spectrail-write-turtle
    COMMAND ${CMAKE_COMMAND} -E chdir ${lv2Folder} $<TARGET_FILE:spectrail-write-turtle>)
target_sources(spectrail-lv2-bundle PRIVATE ${lv2Folder}/manifest.ttl)

include(Install.cmake)
