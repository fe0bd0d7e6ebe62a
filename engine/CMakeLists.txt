spectrail_library(spectrail-engine
    Engine.cpp
    base/Threads.cpp base/Units.cpp base/WorkerPool.cpp
    mix/Echoes.cpp mix/Fade.cpp mix/Limiter.cpp mix/Mixer.cpp mix/VoicePlayer.cpp
    model/Parameter.cpp model/ParameterFormatting.cpp model/ParameterParsing.cpp model/ParameterTable.cpp
    model/Automation.cpp model/ModulatorTable.cpp model/Preset.cpp model/Resolution.cpp
    schedule/Deadlines.cpp schedule/Group.cpp schedule/Planner.cpp schedule/Roster.cpp
    tail/FailoverBackend.cpp tail/TailDesign.cpp tail/ViewAxis.cpp tail/Windows.cpp)
spectrail_simd_source(spectrail-engine mix/MixKernels.cpp)
target_link_libraries(spectrail-engine PUBLIC Threads::Threads)
