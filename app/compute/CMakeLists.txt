target_sources(spectrail-core PRIVATE Capacity.cpp Compute.cpp CudaModule.cpp Fourier.cpp HopTiming.cpp SelfTest.cpp)
