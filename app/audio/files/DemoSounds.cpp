#include "app/audio/files/DemoSounds.h"

#include "app/audio/files/AudioWriter.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <array>
#include <complex>
#include <numbers>
#include <random>
#include <string>
#include <vector>

namespace spectrail {
namespace {

constexpr double twoPi = 2 * std::numbers::pi;
constexpr double loopSeconds = 9.6; // four bars at 100 beats a minute
constexpr double stepSeconds = loopSeconds / 64;

double hzOf(double midiNote) {
    return 440 * std::exp2((midiNote - 69) / 12);
}

/// A loop that sounds are added to. What rings past its end wraps round to its start.
class Tape {
public:
    /// Adds `sample(t)` for `seconds`, with a few milliseconds of fade at both ends. `pan` runs from 0 to 1.
    template <class Sample>
    void add(double start, double seconds, double pan, Sample sample) {
        const StereoView tape = buffer_.view();
        const auto first = static_cast<int>(start * demoSampleRate);
        const double left = std::sqrt(1 - pan);
        const double right = std::sqrt(pan);
        for (int i = 0; i < seconds * demoSampleRate; ++i) {
            const double t = static_cast<double>(i) / demoSampleRate;
            const double value = sample(t) * std::min({1.0, t / 0.001, (seconds - t) / 0.02});
            tape.left[(first + i) % tape.frames] += static_cast<float>(value * left);
            tape.right[(first + i) % tape.frames] += static_cast<float>(value * right);
        }
    }

    StereoBuffer scaledTo(float peak) const {
        StereoBuffer scaled(buffer_.frames());
        addScaled(buffer_.view(), peak / peakOf(buffer_.view()), scaled.view());
        return scaled;
    }

private:
    StereoBuffer buffer_{static_cast<int>(loopSeconds * demoSampleRate)};
};

/// A sum of decaying sines, each a rotating phasor.
class Partials {
public:
    void add(double hz, double amplitude, double decaySeconds, double phase = 0) {
        phasors_.push_back(std::polar(std::abs(amplitude), phase));
        steps_.push_back(std::polar(std::exp(-1 / (decaySeconds * demoSampleRate)), twoPi * hz / demoSampleRate));
    }

    double next() {
        double sum = 0;
        for (std::size_t i = 0; i < phasors_.size(); ++i) {
            sum += phasors_[i].imag();
            phasors_[i] *= steps_[i];
        }
        return sum;
    }

private:
    std::vector<std::complex<double>> phasors_;
    std::vector<std::complex<double>> steps_;
};

StereoBuffer drums() {
    constexpr std::string_view kicks = "x.....x...x.....x.....x.........x.....x...x.....x...............";
    constexpr std::string_view snare = "....x.......x.......x.......x.......x.......x.......x...........";
    constexpr std::string_view ticks = "x.x.x.x.x.x.x.xxx.x.x.x.x.x.....x.x.x.x.x.x.x.xxx.x.............";
    std::minstd_rand random;
    const auto noise = [&] { return 2.0 * static_cast<double>(random()) / std::minstd_rand::max() - 1; };
    Tape tape;
    for (std::size_t step = 0; step < kicks.size(); ++step) {
        const double start = static_cast<double>(step) * stepSeconds;
        if (kicks[step] == 'x')
            tape.add(start, 0.5, 0.5, [](double t) {
                return std::sin(twoPi * (52 * t + 3.2 * (1 - std::exp(-t / 0.025)))) * std::exp(-t / 0.11);
            });
        if (snare[step] == 'x')
            tape.add(start, 0.4, 0.46, [&, smooth = 0.0](double t) mutable {
                smooth += 0.55 * (noise() - smooth);
                return 0.9 * smooth * std::exp(-t / 0.06) +
                       (0.4 * std::sin(twoPi * 186 * t) + 0.2 * std::sin(twoPi * 331 * t)) * std::exp(-t / 0.045);
            });
        if (ticks[step] == 'x')
            tape.add(start, 0.12, 0.66, [&, low = 0.0](double t) mutable {
                const double white = noise();
                low += 0.6 * (white - low);
                return (step % 4 == 0 ? 0.45 : 0.28) * (white - low) * std::exp(-t / 0.018);
            });
    }
    return tape.scaledTo(0.6F);
}

StereoBuffer pluckedChords() {
    constexpr std::array<std::array<int, 5>, 4> chords{
        {{50, 57, 64, 65, 72}, {46, 53, 62, 69, 72}, {53, 60, 64, 69, 79}, {48, 55, 62, 67, 76}}};
    Tape tape;
    for (std::size_t bar = 0; bar < chords.size(); ++bar)
        for (std::size_t string = 0; string < chords[bar].size(); ++string) {
            const double hz = hzOf(chords[bar][string]);
            Partials partials; // a slightly stiff string, plucked a seventh of the way along
            for (int n = 1; n <= 36 && n * hz < 14'000; ++n)
                partials.add(n * hz * std::sqrt(1 + 4e-5 * n * n), std::sin(n * 0.44) / std::pow(n, 1.35),
                             0.22 / (1 + n * hz / 3000), n);
            tape.add(static_cast<double>(16 * bar + 2 * string) * stepSeconds, 1.4,
                     0.3 + 0.1 * static_cast<double>(string), [&](double /*t*/) { return partials.next(); });
        }
    return tape.scaledTo(0.5F);
}

StereoBuffer pad() {
    constexpr std::array<std::array<int, 4>, 2> chords{{{45, 52, 60, 71}, {41, 55, 57, 64}}};
    constexpr double seconds = 3.6;
    Tape tape;
    for (std::size_t chord = 0; chord < chords.size(); ++chord)
        for (const int note : chords[chord])
            for (const double detune : {-0.06, 0.06}) {
                const double hz = hzOf(note + detune);
                Partials partials; // a saw behind a gentle low-pass
                for (int n = 1; n <= 20; ++n)
                    partials.add(n * hz, 1 / (n * std::hypot(1, n * hz / 1400)), 100, n * note);
                tape.add(static_cast<double>(chord) * loopSeconds / 2, seconds, detune < 0 ? 0.2 : 0.8,
                         [&](double t) { return partials.next() * std::pow(std::sin(twoPi / 2 * t / seconds), 1.5); });
            }
    return tape.scaledTo(0.35F);
}

} // namespace

std::span<const DemoSound> demoSounds() {
    static constexpr std::array demos{DemoSound{"Plucked chords", pluckedChords}, DemoSound{"Drums", drums},
                                      DemoSound{"Pad", pad}};
    return demos;
}

Path demoFile(const DemoSound& demo, const Path& folder) {
    Path path = folder / (std::string(demo.name) + ".wav");
    if (!pathExists(path)) {
        makeFolder(folder);
        PendingFile pending(path, true);
        AudioWriter writer(pending.file(), path, AudioFormat(path, Encoding::Pcm24), demoSampleRate);
        writer.write(demo.synthesise().view());
        writer.close();
        pending.commit();
    }
    return path;
}

} // namespace spectrail
