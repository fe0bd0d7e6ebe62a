#include "app/compute/HopTiming.h"

#include "engine/base/Threads.h"
#include "engine/tail/VoiceDesign.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <random>
#include <utility>

namespace spectrail {

StereoBuffer whiteNoise(int frames) {
    StereoBuffer noise(frames);
    std::minstd_rand random;
    std::uniform_real_distribution<float> sample(-0.25F, 0.25F);
    for (const int channel : {0, 1})
        std::generate_n(noise.view().channel(channel), frames, [&] { return sample(random); });
    return noise;
}

std::vector<GroupShape> timedShapes() {
    constexpr int mostFrames = 1 << 22; // of all voices' blocks, which keeps a group within a few hundred MB
    std::vector<GroupShape> shapes;
    for (const auto& [size, hop] :
         {std::pair{2048, 1024}, {8192, 4096}, {65'536, 1024}, {262'144, 2048}, {1 << 20, 1 << 19}})
        for (const int voices : {1, 4, 16, 256})
            for (int sums = 0; sums <= (voices > 1 ? 1 : 0) && size * voices <= mostFrames; ++sums)
                shapes.push_back({.size = size, .hop = hop, .voices = voices, .sums = sums});
    return shapes;
}

HopTiming timeHops(TailBackend& backend, const GroupShape& shape) {
    constexpr std::size_t fewestHops = 5;
    constexpr double enoughSeconds = 0.1;
    const FlushDenormals flush;
    std::vector voices(shape.voices,
                       VoiceDesigner(shape.sampleRate).settingsOf({.size = shape.size, .hop = shape.hop}));
    for (int index = 0; index < shape.voices; ++index) {
        voices[index].coefficients.seed = index;
        voices[index].coefficients.sum = shape.sums > 0 ? 0 : TailCoefficients::ownOutput;
    }
    const std::unique_ptr<GroupProcessor> processor = backend.makeGroupProcessor(shape);
    processor->setTails(voices);

    const StereoBuffer input = whiteNoise(shape.hop);
    std::vector buffers(shape.sums > 0 ? shape.sums : shape.voices, StereoBuffer(shape.hop));
    std::vector<StereoView> tails(shape.outputs() - buffers.size());
    for (StereoBuffer& buffer : buffers)
        tails.push_back(buffer.view());

    std::vector<double> seconds;
    for (double total = 0; seconds.size() < fewestHops || total < enoughSeconds; total += seconds.back()) {
        const auto began = std::chrono::steady_clock::now();
        processor->process(std::ssize(seconds) * shape.hop, input.view(), tails);
        seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    }
    std::ranges::sort(seconds);
    return {seconds[seconds.size() / 2], seconds.back()};
}

} // namespace spectrail
