target_sources(spectrail-core PRIVATE Capacity.cpp Compute.cpp CudaModule.cpp Fourier.cpp GpuCheck.cpp HopTiming.cpp
    SelfTest.cpp SelfTestCases.cpp)
