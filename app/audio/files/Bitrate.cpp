#include "app/audio/files/Bitrate.h"

#include "engine/base/Error.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <span>
#include <string>

#include <sndfile.h>

namespace spectrail {
namespace {

constexpr int defaultMp3Kbps = 256;
constexpr int defaultVorbisKbps = 192;
constexpr int defaultOpusKbps = 160;

Error badBitrate(int kbps, const std::string& remedy) {
    return Error{"--bitrate cannot be " + std::to_string(kbps) + ". " + remedy + " kbit/s."};
}

double mp3Level(std::optional<int> kbps, int sampleRate) {
    const std::span<const int> rates = sampleRate >= 32'000   ? std::span<const int>(mpeg1Kbps)
                                       : sampleRate >= 16'000 ? std::span<const int>(mpeg2Kbps)
                                                              : std::span<const int>(mpeg2Kbps).first(8);
    const int chosen = kbps.value_or(std::min(defaultMp3Kbps, rates.back()));
    if (std::ranges::count(rates, chosen) == 0) {
        std::string list;
        for (const int rate : rates)
            list += (list.empty() ? "" : rate == rates.back() ? " or " : ", ") + std::to_string(rate);
        throw badBitrate(chosen, "At " + formatCount(sampleRate) + " Hz, MP3 takes " + list);
    }
    // libsndfile rounds down, and refuses the level 1.
    return std::max(0.0, (rates.back() - chosen - 0.5) / (rates.back() - rates.front()));
}

/// Vorbis is given a quality. These are the nominal rates of its tenths at 44.1 kHz.
double vorbisLevel(int kbps) {
    constexpr std::array nominal{64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 500};
    if (kbps < nominal.front() || kbps > nominal.back())
        throw badBitrate(kbps, "Vorbis takes 64 to 500");
    const auto* above = std::lower_bound(nominal.begin() + 1, nominal.end(), kbps);
    const double tenths =
        static_cast<double>(above - nominal.begin()) - static_cast<double>(*above - kbps) / (*above - *(above - 1));
    return 1 - tenths / 10;
}

double opusLevel(int kbps) {
    constexpr int least = 12;
    constexpr int most = 512;
    if (kbps < least || kbps > most)
        throw badBitrate(kbps, "Opus takes 12 to 512");
    return static_cast<double>(most - kbps) / (most - least);
}

} // namespace

double compressionLevel(int codec, std::optional<int> kbps, int sampleRate) {
    if (codec == SF_FORMAT_VORBIS)
        return vorbisLevel(kbps.value_or(defaultVorbisKbps));
    return codec == SF_FORMAT_OPUS ? opusLevel(kbps.value_or(defaultOpusKbps)) : mp3Level(kbps, sampleRate);
}

void checkBitrate(int codec, int kbps) {
    compressionLevel(codec, kbps, std::ranges::count(mpeg2Kbps, kbps) > 0 ? 24'000 : 48'000);
}

} // namespace spectrail
