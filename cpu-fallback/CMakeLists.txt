spectrail_library(spectrail-cpu
    Analyser.cpp Blocks.cpp CpuTailBackend.cpp Envelopes.cpp LargeAnalysis.cpp PlannerLock.cpp PlayedTile.cpp
    Processor.cpp RealTransform.cpp ShapeTables.cpp Synthesiser.cpp Thinning.cpp Tile.cpp)
foreach(source EnvelopeKernels.cpp LargeAnalysisKernels.cpp PlayedKernels.cpp ShortWindowKernels.cpp
        TransformKernels.cpp)
    spectrail_simd_source(spectrail-cpu ${source})
endforeach()
# A binary with the property SPECTRAIL_OWN_FFTW takes the archive that it names in place of the shared library.
set(ownFftw $<TARGET_PROPERTY:SPECTRAIL_OWN_FFTW>)
target_link_libraries(spectrail-cpu PUBLIC spectrail-engine PRIVATE $<IF:$<BOOL:${ownFftw}>,${ownFftw},PkgConfig::FFTW>)
