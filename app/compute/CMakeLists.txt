target_sources(spectrail-core PRIVATE Capacity.cpp Compute.cpp SelfTest.cpp)
