spectrail_folder(spectrail-presets core/*.cpp)
target_link_libraries(spectrail-presets
    PUBLIC spectrail-system nlohmann_json::nlohmann_json
    PRIVATE PkgConfig::PUGIXML PkgConfig::UTF8PROC PkgConfig::YAML)
spectrail_optimise_lightly(spectrail-presets)

# Each factory preset becomes a string literal.
file(GLOB factoryPresets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/presets/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${factoryPresets})
set(literals "")
foreach(preset IN LISTS factoryPresets)
    file(READ ${preset} text)
    string(APPEND literals "R\"json(${text})json\",\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/FactoryPresetTexts.inc CONTENT "@literals@" @ONLY)
target_include_directories(spectrail-presets PRIVATE ${PROJECT_BINARY_DIR}/generated)
