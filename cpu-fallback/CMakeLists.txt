spectrail_library(spectrail-cpu
    Analyser.cpp CpuBackend.cpp CpuProcessor.cpp CpuVoice.cpp FftwPlan.cpp LargeAnalysis.cpp PlannerLock.cpp PrunedInverse.cpp
    RealTransform.cpp Tables.cpp)
foreach(source EnvelopeKernels.cpp LargeAnalysisKernels.cpp ShortWindowKernels.cpp TransformKernels.cpp)
    spectrail_simd_source(spectrail-cpu ${source})
endforeach()
target_link_libraries(spectrail-cpu PUBLIC spectrail-engine PRIVATE PkgConfig::FFTW)
