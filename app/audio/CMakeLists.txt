target_sources(spectrail-app PRIVATE
    DemoSounds.cpp Performance.cpp Render.cpp
    batch/Batch.cpp batch/BatchPlan.cpp batch/Variation.cpp
    files/AudioReader.cpp files/AudioWriter.cpp files/Bitrate.cpp files/Chunks.cpp files/Downmix.cpp files/Ffmpeg.cpp
    files/HeaderRepair.cpp files/Overview.cpp files/Pipes.cpp files/Sniffing.cpp files/SoundFile.cpp files/Spool.cpp
    metadata/EmbeddedPreset.cpp metadata/FlacBlocks.cpp metadata/Ixml.cpp metadata/Metadata.cpp
    metadata/SndfileMetadata.cpp metadata/TagStream.cpp metadata/Tags.cpp metadata/WavMetadata.cpp metadata/WavTags.cpp
    render/Fold.cpp render/Loop.cpp render/LoopTake.cpp render/RenderFiles.cpp render/Renderer.cpp
    render/TailEnd.cpp render/ToneSeam.cpp)
target_link_libraries(spectrail-app PUBLIC PkgConfig::SNDFILE PRIVATE PkgConfig::TAGLIB nlohmann_json::nlohmann_json)
