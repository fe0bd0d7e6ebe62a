spectrail_library(spectrail-cpu CpuBackend.cpp CpuProcessor.cpp FftwPlan.cpp PrunedInverse.cpp RealTransform.cpp)
spectrail_simd_source(spectrail-cpu Kernels.cpp)
target_link_libraries(spectrail-cpu PUBLIC spectrail-engine PRIVATE PkgConfig::FFTW)
