target_sources(spectrail-app PRIVATE Capacity.cpp Compute.cpp SelfTest.cpp)
