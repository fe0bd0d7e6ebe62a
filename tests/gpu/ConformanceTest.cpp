#include "app/compute/Compute.h"
#include "app/compute/SelfTest.h"
#include "engine/tail/TailDesign.h"
#include "gpu/CudaBackend.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Checks.h"
#include "tests/support/Oracle.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class ConformanceTest : public QObject {
    Q_OBJECT

    /// One processor with three unlike voices, driven by hand.
    struct Driven {
        static constexpr GroupShape shape{.size = 512, .hop = 64, .voices = 3, .maxHops = 8};

        explicit Driven(Backend& backend) : processor(backend.makeProcessor(shape)) { set(""); }

        void set(std::string_view change) const {
            std::vector<TailVoice> voices;
            for (const Voice& voice : edited(unlikeVoices({shape.size, shape.hop, shape.voices}), change).voices)
                voices.push_back(TailDesigner(rate).design(voice));
            processor->setVoices(voices);
        }

        /// Returns the three tails, one after the other.
        StereoBuffer run(int hops, bool skipped = false) {
            const int frames = hops * shape.hop;
            const StereoBuffer input = noiseBurst(frames, frames, 0.5F, static_cast<unsigned>(position));
            StereoBuffer tails = noiseBurst(3 * frames, 3 * frames); // all of it must be overwritten
            const std::array views{tails.first(frames), tails.view().slice(frames, frames),
                                   tails.view().from(2 * frames)};
            if (skipped)
                processor->skip(input.view(), views);
            else
                processor->process(position, input.view(), views);
            position += frames;
            return tails;
        }

        std::unique_ptr<TailProcessor> processor;
        Position position = 0;
    };

    WorkerPool pool_{2};
    WorkerPool oneThread_{1};
    std::unique_ptr<Backend> reference_ = cpu::makeBackend(oneThread_);
    std::unique_ptr<Backend> backend_;

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("backend");
        for (const char* name : {"cpu", "emulated cuda", "real cuda"})
            QTest::newRow(name) << name;
    }

    void init() {
        QFETCH_GLOBAL(QString, backend);
        emulation::reset();
        if (backend == "cpu")
            backend_ = cpu::makeBackend(pool_);
        else if (backend == "emulated cuda")
            backend_ = gpu::makeBackend();
        else if (const QString cause = thrownBy([&] { backend_ = loadCudaBackend(); }); !backend_)
            QSKIP(qPrintable(cause));
    }

    void cleanup() {
        backend_.reset();
        QCOMPARE(emulation::faults(), "");
    }

    void agreesWithOneCpuThread() {
        double worstDb = -200;
        for (const SelfTestCase& shape : selfTestCases()) {
            if (SPECTRAIL_SANITIZED && shape.size > 65'536) // minutes there, and no other code
                continue;
            const double db = differenceDb(*reference_, *backend_, pool_, shape);
            QVERIFY2(db <= agreementDb, (shape.name() + ": " + std::to_string(db) + " dB").c_str());
            worstDb = std::max(worstDb, db);
        }
        qInfo() << "largest difference, dB:" << worstDb;
    }

    void agreesWithTheOracle() {
        Preset preset = edited(unlikeVoices({512, halfHop, 12}), "dry-level=off");
        addLayer(preset, tailWith("size=1024 hop=128 er-send=0.5 drift=-3"));
        addLayer(preset, tailWith("size=64 drift=40 shift=-9"));
        const StereoBuffer input = noiseBurst(5000, 12'000);
        Engine engine({.blockFrames = 3000}, *backend_, pool_);
        engine.load({.decks = {preset}});
        const StereoBuffer found = play(engine, input.view(), 3000, {});
        VERIFY_AUDIO_BELOW(found, errorDb(found.view(), oracle(preset, input.view(), rate).view()), -90);
    }

    void takesAnyNumberOfHopsAndChangesBetweenThem() {
        Driven expected(*reference_);
        Driven found(*backend_);
        for (const char* change :
             {"", "decay=50", "color=2 drift=9", "freeze=on gate=closed", "tilt=1 mode=arithmetic"}) {
            expected.set(change);
            found.set(change);
            for (const int hops : {1, 8, 3, 7})
                VERIFY_BELOW(errorDb(found.run(hops).view(), expected.run(hops).view()), -90);
        }
    }

    void aSkipFadesOutAndKeepsEnvelopesAndInput() {
        Driven expected(*reference_);
        Driven found(*backend_);
        VERIFY_BELOW(errorDb(found.run(8).view(), expected.run(8).view()), -90);
        const StereoBuffer faded = found.run(3, true);
        VERIFY_BELOW(errorDb(faded.view(), expected.run(3, true).view()), -90);
        VERIFY_ABOVE(peakLevel(faded.view().first(64)), 1e-3);
        QCOMPARE(peakLevel(faded.view().slice(64, 128)), 0.0);
        VERIFY_BELOW(errorDb(found.run(4).view(), expected.run(4).view()), -90);
    }

    void handsItsStateOverInBothDirections() {
        Driven unbroken(*reference_);
        Driven onCpu(*reference_);
        Driven onBackend(*backend_);
        Driven* from = &onCpu;
        Driven* to = &onBackend;
        GroupState state(Driven::shape);
        for (const int hops : {5, 8, 2, 7, 1, 3}) {
            VERIFY_BELOW(errorDb(from->run(hops).view(), unbroken.run(hops).view()), -90);
            from->processor->save(state);
            to->processor->restore(state);
            to->position = from->position;
            std::swap(from, to);
        }
    }

    void aColumnHoldsTheLargestChosenEnvelope() {
        Driven driven(*backend_);
        driven.run(8);
        GroupState state(Driven::shape);
        driven.processor->save(state);
        const std::vector<RowBins> rowBins = viewRowBins(rate, Driven::shape.size);
        for (const std::array<std::uint8_t, 3> chosen : {std::array<std::uint8_t, 3>{1, 0, 1}, {0, 1, 0}, {0, 0, 0}}) {
            std::vector<float> rows(viewRows, -1);
            driven.processor->readColumn(chosen, rows);
            for (int row = 0; row < viewRows; ++row) {
                float expected = 0;
                for (int voice = 0; voice < 3; ++voice) {
                    const RowBins bins = chosen[voice] != 0 ? rowBins[row] : RowBins{0, 0};
                    const StereoView envelope =
                        state.voices[voice].envelope.view().slice(bins.first, bins.end - bins.first);
                    expected = std::max(expected, static_cast<float>(peakLevel(envelope)));
                }
                QCOMPARE(rows[row], expected);
            }
        }
    }
};

SPECTRAIL_TEST(ConformanceTest)

} // namespace spectrail::test

#include "ConformanceTest.moc"
