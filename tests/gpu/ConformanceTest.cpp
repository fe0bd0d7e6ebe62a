// spectrail-gpu-tests [BACK_END]: one suite for every back end. It is a program of its own, without Qt Test, so that
// the pack needs no Qt. With no argument it tests "cpu", "emulated cuda", and "real cuda" if there is a card.

#include "app/compute/Compute.h"
#include "app/compute/SelfTest.h"
#include "gpu/CudaTailBackend.h"
#include "tests/gpu/HandPlayed.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Oracle.h"
#include "tests/support/Rig.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <memory>
#include <string>
#include <utility>
#include <vector>

/// These end the test by throwing. The second fails for NaN too.
#define REQUIRE(condition) require((condition), __LINE__, #condition)
#define REQUIRE_BELOW(value, limit) requireBelow((value), (limit), __LINE__, #value)

namespace spectrail::test {
namespace {

void require(bool holds, int line, const std::string& claim) {
    if (!holds)
        throw Error("line " + std::to_string(line) + ": " + claim);
}

void requireBelow(double value, double limit, int line, const std::string& name) {
    require(value <= limit, line, name + " is " + std::to_string(value) + ", above " + std::to_string(limit));
}

/// Each test gets a new one of these, and so a new back end.
class ConformanceTest {
    static constexpr GroupShape trio{.size = 512, .hop = 64, .voices = 3, .maxHops = 8};

    static void setUnlike(HandPlayed& group, std::string_view change = "") {
        const Preset preset = edited(unlikeVoices({group.shape.size, group.shape.hop, group.shape.voices}), change);
        for (int voice = 0; voice < group.shape.voices; ++voice)
            group.voices[voice] = VoiceDesigner(rate).settingsOf(preset.voices[voice]);
    }

    static HandPlayed unlike(TailBackend& backend, const GroupShape& shape = trio) {
        HandPlayed group(backend, shape);
        setUnlike(group);
        return group;
    }

    WorkerPool pool_{2};
    WorkerPool oneThread_{1};
    std::unique_ptr<TailBackend> reference_ = cpu::makeTailBackend(oneThread_);
    std::unique_ptr<TailBackend> backend_;

public:
    explicit ConformanceTest(const std::string& backend) {
        emulation::reset();
        if (backend == "cpu")
            backend_ = cpu::makeTailBackend(pool_);
        else if (backend == "emulated cuda")
            backend_ = gpu::makeTailBackend();
        else
            backend_ = loadCudaModule();
    }

    void agreesWithOneCpuThread() {
        double worstDb = -200;
        for (const SelfTestCase& shape : selfTestCases(true)) {
            if (SPECTRAIL_SANITIZED && shape.size > 65'536) // minutes there, and no other code
                continue;
            const double db = differenceDb(*reference_, *backend_, pool_, shape);
            requireBelow(db, shape.limitDb(), __LINE__, shape.name());
            worstDb = std::max(worstDb, db);
        }
        REQUIRE(backend_->description() != emulation::Card().name || emulation::idleKernels() == 0);
        std::cout << "The largest difference is " << worstDb << " dB." << std::endl;
    }

    void agreesWithTheOracle() {
        Preset preset = edited(unlikeVoices({512, halfHop, 12}), "dry-level=off");
        addLayer(preset, tailWith("size=1024 hop=128 er-send=0.5 drift=-3"));
        addLayer(preset, tailWith("size=64 drift=40 shift=-9"));
        const StereoBuffer input = noiseBurst(5000, 12'000);
        Engine engine({.blockFrames = 3000}, *backend_, pool_);
        engine.load({.decks = {preset}});
        const StereoBuffer found = play(engine, input.view(), 3000, {});
        REQUIRE_BELOW(errorDb(found.view(), oracle(preset, input.view(), rate).view()), -90);
    }

    void takesAnyNumberOfHopsAndChangesBetweenThem() {
        // The second is more than a GPU takes in one batch, and the first more than a CPU takes in one pass.
        for (const GroupShape& shape : {GroupShape{rate, 512, 64, 3, 16}, GroupShape{rate, 16'384, 256, 2, 16}}) {
            HandPlayed expected = unlike(*reference_, shape);
            HandPlayed found = unlike(*backend_, shape);
            for (const auto& [change, hops] : {std::pair{"", 1},
                                               {"decay=50", 16},
                                               {"color=2 drift=9", 3},
                                               {"freeze=on gate=closed", 7},
                                               {"tilt=1 mode=arithmetic", 11}}) {
                setUnlike(expected, change);
                setUnlike(found, change);
                const StereoBuffer atOnce = found.play(hops);
                for (int hop = 0; hop < hops; ++hop) {
                    const StereoBuffer single = expected.play(1);
                    for (int voice = 0; voice < shape.voices; ++voice)
                        REQUIRE_BELOW(errorDb(atOnce.view().slice((voice * hops + hop) * shape.hop, shape.hop),
                                              single.view().slice(voice * shape.hop, shape.hop)),
                                      -90);
                }
            }
        }
    }

    void aSkipFadesOutAndKeepsEnvelopesAndInput() {
        HandPlayed expected = unlike(*reference_);
        HandPlayed found = unlike(*backend_);
        REQUIRE_BELOW(errorDb(found.play(8).view(), expected.play(8).view()), -90);
        const StereoBuffer faded = found.play(3, 0.25F, true);
        REQUIRE_BELOW(errorDb(faded.view(), expected.play(3, 0.25F, true).view()), -90);
        REQUIRE(peakLevel(faded.view().first(64)) >= 1e-3);
        REQUIRE(peakLevel(faded.view().slice(64, 128)) == 0);
        REQUIRE_BELOW(errorDb(found.play(4).view(), expected.play(4).view()), -90);
    }

    void handsItsStateOverInBothDirections() {
        HandPlayed unbroken = unlike(*reference_);
        HandPlayed onCpu = unlike(*reference_);
        HandPlayed onBackend = unlike(*backend_);
        HandPlayed* from = &onCpu;
        HandPlayed* to = &onBackend;
        GroupState state(trio);
        for (const int hops : {5, 8, 2, 7, 1, 3}) {
            REQUIRE_BELOW(errorDb(from->play(hops).view(), unbroken.play(hops).view()), -90);
            from->processor->save(state);
            to->processor->restore(state);
            to->position = from->position;
            std::swap(from, to);
        }
    }

    /// The sums span several rounds of voices on a GPU, and the outputs several rounds of inverses.
    void takesMoreVoicesAndOutputsThanItsScratchMemoryHolds() {
        const GroupShape shape{.size = 65'536, .hop = 1024, .voices = 19, .maxHops = 8, .window = 8192, .sums = 2};
        HandPlayed expected = unlike(*reference_, shape);
        HandPlayed found = unlike(*backend_, shape);
        for (const int apart : {0, 4}) {
            for (HandPlayed* group : {&expected, &found})
                for (int voice = 0; voice < shape.voices; ++voice)
                    group->voices[voice].coefficients.sum = voice < apart ? TailCoefficients::ownOutput : voice % 2;
            REQUIRE_BELOW(errorDb(found.play(8).view(), expected.play(8).view()), -90);
        }
    }

    void aHeldVoiceStaysAsItIsButForItsLink() {
        HandPlayed expected = unlike(*reference_);
        HandPlayed found = unlike(*backend_);
        for (const char* change : {"link=off drift=0", "link=off drift=0 freeze=on gate=closed",
                                   "link=on drift=0 freeze=on gate=closed", ""}) {
            setUnlike(expected, change);
            setUnlike(found, change);
            for (const float amplitude : {0.25F, 0.0F, 0.0F}) // by the third, the history is silent too
                REQUIRE_BELOW(errorDb(found.play(8, amplitude).view(), expected.play(8, amplitude).view()), -90);
        }
    }

    void aCheckpointHoldsTheStateOfItsMomentAndOutlivesItsProcessor() {
        if (dynamic_cast<GpuBackend*>(backend_.get()) == nullptr)
            return; // only a GPU has checkpoints
        HandPlayed group = unlike(*backend_);
        const auto gpu = [&]() -> GpuProcessor& { return dynamic_cast<GpuProcessor&>(*group.processor); };
        group.play(8);
        GroupState expected(trio);
        group.processor->save(expected);
        const std::shared_ptr<const Checkpoint> checkpoint = gpu().beginCheckpoint();
        for (const double share : {0.1, 0.5, 0.7}) {
            group.play(2);
            gpu().continueCheckpoint(share);
        }
        gpu().finishCheckpoint();
        for (int change = 0; change < 2; ++change) { // the second gets the first one's workspace again
            GroupState later(group.shape);
            group.processor->save(later);
            group.addVoice();
            group.play(2);
            gpu().beginCheckpoint();
            gpu().finishCheckpoint();
        }
        GroupState found(trio);
        checkpoint->unpack(found);
        REQUIRE(identical(found.history.view(), expected.history.view()));
        for (int voice = 0; voice < trio.voices; ++voice) {
            REQUIRE(identical(found.voices[voice].envelope.view(), expected.voices[voice].envelope.view()));
            REQUIRE(identical(found.voices[voice].overlap.view(), expected.voices[voice].overlap.view()));
        }
    }

    void aColumnHoldsTheLargestChosenEnvelope() {
        HandPlayed group = unlike(*backend_);
        group.play(8);
        GroupState state(trio);
        group.processor->save(state);
        const std::vector<RowBins> rowBins = viewRowBins(rate, trio.size);
        for (const std::array<std::uint8_t, 3> chosen : {std::array<std::uint8_t, 3>{1, 0, 1}, {0, 1, 0}, {0, 0, 0}}) {
            std::vector<float> rows(viewRows, -1);
            group.processor->readColumn(chosen, rows);
            for (int row = 0; row < viewRows; ++row) {
                float expected = 0;
                for (int voice = 0; voice < 3; ++voice) {
                    const RowBins bins = chosen[voice] != 0 ? rowBins[row] : RowBins{0, 0};
                    const StereoView envelope =
                        state.voices[voice].envelope.view().slice(bins.first, bins.end - bins.first);
                    expected = std::max(expected, static_cast<float>(peakLevel(envelope)));
                }
                REQUIRE_BELOW(std::abs(rows[row] - expected), 1e-5 * expected);
            }
        }
    }
};

#define TEST(name) std::pair(#name, &ConformanceTest::name)
constexpr std::array conformanceTests{
    TEST(agreesWithOneCpuThread),
    TEST(agreesWithTheOracle),
    TEST(takesAnyNumberOfHopsAndChangesBetweenThem),
    TEST(aSkipFadesOutAndKeepsEnvelopesAndInput),
    TEST(handsItsStateOverInBothDirections),
    TEST(takesMoreVoicesAndOutputsThanItsScratchMemoryHolds),
    TEST(aHeldVoiceStaysAsItIsButForItsLink),
    TEST(aCheckpointHoldsTheStateOfItsMomentAndOutlivesItsProcessor),
    TEST(aColumnHoldsTheLargestChosenEnvelope),
};

/// Runs every test on that back end, and returns how many failed.
int countFailuresOn(const std::string& backend) {
    int failures = 0;
    for (const auto& [name, test] : conformanceTests) {
        try {
            (ConformanceTest(backend).*test)();
            require(emulation::faults().empty(), __LINE__, emulation::faults());
            std::cout << "PASS   " << backend << ": " << name << std::endl;
        } catch (const std::exception& error) {
            std::cout << "FAIL   " << backend << ": " << name << ": " << error.what() << std::endl;
            ++failures;
        }
    }
    return failures;
}

std::vector<std::string> availableBackends() {
    try {
        const ConformanceTest trial("real cuda");
        return {"cpu", "emulated cuda", "real cuda"};
    } catch (const std::exception& error) {
        std::cout << "SKIP   real cuda: " << error.what() << std::endl;
        return {"cpu", "emulated cuda"};
    }
}

} // namespace
} // namespace spectrail::test

int main(int argc, char** argv) {
    using namespace spectrail::test;
    setenv("SPECTRAIL_ASSERTIONS", "1", 1);
    const std::vector<std::string> backends = argc > 1 ? std::vector<std::string>{argv[1]} : availableBackends();
    int failures = 0;
    for (const std::string& backend : backends)
        failures += countFailuresOn(backend);
    std::cout << "Totals: " << std::ssize(backends) * std::ssize(conformanceTests) - failures << " passed, " << failures
              << " failed" << std::endl;
    return failures == 0 ? 0 : 1;
}
