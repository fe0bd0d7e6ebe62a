#include "app/audio/files/AudioFormat.h"

#include "app/audio/files/Pipes.h"
#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include <sndfile.h>

namespace spectrail {
namespace {

using Container = AudioFormat::Container;

struct ContainerName {
    Container container;
    std::string_view extension;
    std::string_view name;
    int sndfileFormat;
};

constexpr std::array containerNames{
    ContainerName{Container::Wav, ".wav", "WAV", SF_FORMAT_RAW | SF_ENDIAN_LITTLE},
    ContainerName{Container::Flac, ".flac", "FLAC", SF_FORMAT_FLAC},
    ContainerName{Container::Aiff, ".aiff", "AIFF", SF_FORMAT_RAW | SF_ENDIAN_BIG},
    ContainerName{Container::Aiff, ".aif", "AIFF", SF_FORMAT_RAW | SF_ENDIAN_BIG},
    ContainerName{Container::Caf, ".caf", "CAF", SF_FORMAT_RAW | SF_ENDIAN_BIG},
    ContainerName{Container::W64, ".w64", "W64", SF_FORMAT_W64},
    ContainerName{Container::Vorbis, ".ogg", "Ogg Vorbis", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    ContainerName{Container::Opus, ".opus", "Opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
    ContainerName{Container::Mp3, ".mp3", "MP3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
};

const ContainerName& nameOf(Container container) {
    return *std::ranges::find(containerNames, container, &ContainerName::container);
}

Container containerOf(const Path& path) {
    const std::string extension = isPipe(path) ? ".wav" : foldedWord(path.extension().string());
    std::string known;
    for (const ContainerName& entry : containerNames) {
        if (entry.extension == extension)
            return entry.container;
        known += (known.empty() ? "" : ", ") + std::string(entry.extension);
    }
    throw Error("The extension of " + inQuotes(path) + " names no format that Spectrail writes. Use one of " + known +
                ".");
}

bool holdsLayout(Container container, const Layout& layout) {
    switch (container) {
    case Container::Wav:
        return true;
    case Container::Aiff:
    case Container::Caf:
        return layout.kind != Layout::Kind::Fuma;
    case Container::Flac:
        return !layout.isAmbisonic() && layout.count() <= 8;
    case Container::Vorbis:
    case Container::Opus:
        return layout.hasChannelsOf(Layout::usual(layout.count(), true));
    default: // W64 has a mask, but with it libsndfile, and so many a program, takes floats for integers
        return layout.count() <= 2;
    }
}

constexpr int defaultMp3Kbps = 256;
constexpr int defaultVorbisKbps = 192;
constexpr int defaultOpusKbps = 160;
constexpr int leastOpusKbps = 12;
constexpr int mostOpusKbps = 512;
/// Vorbis is given a quality. These are the nominal rates of its tenths at 44.1 kHz.
constexpr std::array nominalVorbisKbps{64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 500};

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

double vorbisLevel(int kbps) {
    const auto& nominal = nominalVorbisKbps;
    if (kbps < nominal.front() || kbps > nominal.back())
        throw badBitrate(kbps, "Vorbis takes 64 to 500");
    const auto* above = std::lower_bound(nominal.begin() + 1, nominal.end(), kbps);
    const double tenths =
        static_cast<double>(above - nominal.begin()) - static_cast<double>(*above - kbps) / (*above - *(above - 1));
    return 1 - tenths / 10;
}

double opusLevel(int kbps) {
    if (kbps < leastOpusKbps || kbps > mostOpusKbps)
        throw badBitrate(kbps, "Opus takes 12 to 512");
    return static_cast<double>(mostOpusKbps - kbps) / (mostOpusKbps - leastOpusKbps);
}

} // namespace

AudioFormat::AudioFormat(const Path& path, std::optional<Encoding> encoding, Encoding preferred,
                         std::optional<int> bitrateKbps)
    : container_(containerOf(path)), bitrateKbps_(bitrateKbps) {
    if (isLossy()) {
        if (encoding)
            throw Error(inQuotes(path) + " is a lossy format, which has no encoding to choose. Leave --encoding out.");
        if (bitrateKbps) // this throws if the codec has no such rate at any sample rate
            compressionLevel(std::ranges::count(mpeg2Kbps, *bitrateKbps) > 0 ? 24'000 : 48'000, 2);
        return;
    }
    if (bitrateKbps)
        throw Error("--bitrate is for .mp3, .ogg and .opus, and " + inQuotes(path) + " is lossless. Leave it out.");
    if (container_ == Container::Flac) {
        if (encoding == Encoding::Float)
            throw Error(inQuotes(path) + " is FLAC, which cannot hold float. Use pcm24, or write a .wav file.");
        if (preferred == Encoding::Float)
            preferred = Encoding::Pcm24;
    }
    bits_ = std::array{16, 24, 0}[static_cast<std::size_t>(encoding.value_or(preferred))];
}

int AudioFormat::sndfileFormat() const {
    const int samples = bits_ == 16 ? SF_FORMAT_PCM_16 : bits_ == 24 ? SF_FORMAT_PCM_24 : SF_FORMAT_FLOAT;
    return nameOf(container_).sndfileFormat | (isLossy() ? 0 : samples);
}

Layout AudioFormat::arranged(const Layout& layout) const {
    if (!holdsLayout(container_, layout))
        throw Error(std::string(nameOf(container_).name) + " cannot hold the layout " +
                    (layout.description().ends_with("channels") ? "of these " : "") + layout.description() +
                    ". Write a WAV file, which holds any.");
    return container_ == Container::Vorbis || container_ == Container::Opus ? Layout::usual(layout.count(), true)
                                                                            : layout;
}

double AudioFormat::compressionLevel(int sampleRate, int channels) const {
    const std::optional<int> kbps = bitrateKbps_;
    // The levels of Vorbis and Opus give a rate for each pair of channels, and `kbps` is for all of them.
    const auto forPair = [&](int least, int most, int usual) {
        return !kbps || *kbps < least || *kbps > most ? kbps.value_or(usual)
                                                      : std::clamp(2 * *kbps / channels, least, most);
    };
    if (container_ == Container::Vorbis)
        return vorbisLevel(forPair(nominalVorbisKbps.front(), nominalVorbisKbps.back(), defaultVorbisKbps));
    return container_ == Container::Opus ? opusLevel(forPair(leastOpusKbps, mostOpusKbps, defaultOpusKbps))
                                         : mp3Level(kbps, sampleRate);
}

} // namespace spectrail
