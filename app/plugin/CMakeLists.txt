# The plug-in without its formats. It needs no DPF, so every build tests it.
spectrail_library(spectrail-plugin
    HostParameters.cpp HostValues.cpp Instance.cpp Player.cpp PluginState.cpp Workers.cpp)
find_library(FFTW_THREADS_LIBRARY fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
target_link_libraries(spectrail-plugin PUBLIC spectrail-core PRIVATE ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW)

if(SPECTRAIL_WINDOW AND NOT SPECTRAIL_SANITIZE)
    include(dpf/PatchedDpf.cmake)
endif()
if(NOT patchedDpf)
    return()
endif()

spectrail_library(spectrail-plugin-link link/Channel.cpp link/EditorLink.cpp link/EditorProcess.cpp link/Messages.cpp)
target_link_libraries(spectrail-plugin-link PUBLIC spectrail-plugin)

spectrail_library(spectrail-remote-reverb editor/RemoteReverb.cpp)
target_link_libraries(spectrail-remote-reverb PUBLIC spectrail-plugin-link spectrail-app)
spectrail_executable(spectrail-editor editor/main.cpp)
target_link_libraries(spectrail-editor PRIVATE spectrail-remote-reverb spectrail-ui spectrail-uiplugin PkgConfig::X11)

spectrail_library(spectrail-dpf dpf/DpfEditor.cpp dpf/DpfPlugin.cpp dpf/Frame.cpp)
target_include_directories(spectrail-dpf SYSTEM PUBLIC ${patchedDpf}/distrho dpf)
target_compile_definitions(spectrail-dpf PUBLIC HAVE_X11 PRIVATE
    SPECTRAIL_VERSION_NUMBERS=${PROJECT_VERSION_MAJOR},${PROJECT_VERSION_MINOR},${PROJECT_VERSION_PATCH})
target_link_libraries(spectrail-dpf PUBLIC spectrail-plugin-link PkgConfig::X11)

# One format's binary, in `folder` of build/bin. The editor and the CUDA module are put beside it, so that the bundle
# works wherever it is copied. Further arguments are its entry points.
function(spectrail_bundle format folder)
    set(target spectrail-${format})
    set(output ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${folder})
    string(TOUPPER ${format} upperFormat)
    add_library(${target}-wrapper OBJECT
        ${patchedDpf}/distrho/DistrhoPluginMain.cpp ${patchedDpf}/distrho/DistrhoUIMain.cpp)
    set_target_properties(${target}-wrapper PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
    target_compile_definitions(${target}-wrapper PRIVATE DISTRHO_PLUGIN_TARGET_${upperFormat})
    target_compile_options(${target}-wrapper PRIVATE -w)
    target_link_libraries(${target}-wrapper PUBLIC spectrail-dpf)

    set(exports ${CMAKE_CURRENT_BINARY_DIR}/${format}.exports)
    file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: ${ARGN}; local: *; };\n")
    add_library(${target} MODULE)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME Spectrail PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${output})
    target_link_libraries(${target} PRIVATE ${target}-wrapper)
    # It is never unloaded: FFTW keeps the planner lock that it installs, and the CUDA module cannot be unloaded.
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports},--as-needed,--no-undefined,-z,nodelete)

    set(helpers $<TARGET_FILE:spectrail-editor> $<$<TARGET_EXISTS:spectrail-cuda>:$<TARGET_FILE:spectrail-cuda>>)
    add_custom_command(OUTPUT ${output}/spectrail-editor DEPENDS ${helpers} COMMAND_EXPAND_LISTS
        COMMAND ${CMAKE_COMMAND} -E copy ${helpers} ${PROJECT_SOURCE_DIR}/resources/desktop/copyright
            ${PROJECT_SOURCE_DIR}/LICENSE ${output})
    add_custom_target(${target}-bundle ALL DEPENDS ${target} ${output}/spectrail-editor)
    add_dependencies(spectrail-product ${target}-bundle)
endfunction()

string(REGEX REPLACE "^i.86$" i386 architecture ${CMAKE_SYSTEM_PROCESSOR})
set(vst3Folder Spectrail.vst3/Contents/${architecture}-linux)
spectrail_bundle(lv2 Spectrail.lv2 lv2_descriptor lv2ui_descriptor)
spectrail_bundle(vst3 ${vst3Folder} GetPluginFactory ModuleEntry ModuleExit)

spectrail_executable(spectrail-write-turtle dpf/WriteTurtle.cpp)
set_target_properties(spectrail-write-turtle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(spectrail-write-turtle PRIVATE spectrail-lv2-wrapper)
add_dependencies(spectrail-lv2 spectrail-write-turtle)
add_custom_command(TARGET spectrail-lv2 POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E chdir $<TARGET_FILE_DIR:spectrail-lv2> $<TARGET_FILE:spectrail-write-turtle>)

include(Install.cmake)
