#include "engine/tail/TailDesign.h"
#include "gpu/CudaBackend.h"
#include "gpu/CudaProcessor.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace spectrail::test {

class TrafficTest : public QObject {
    Q_OBJECT

private slots:
    void init() { emulation::reset(); }
    void cleanup() { QCOMPARE(emulation::faults(), ""); }

    void aCallCostsTheSameLaunchesWhateverItHolds_data() {
        QTest::addColumn<int>("voices");
        QTest::addColumn<int>("hops");
        QTest::newRow("1 voice") << 1 << 1;
        QTest::newRow("100 voices") << 100 << 1;
        QTest::newRow("100 voices, 4 hops") << 100 << 4;
    }

    /// The figures of docs/gpu.md.
    void aCallCostsTheSameLaunchesWhateverItHolds() {
        QFETCH(int, voices);
        QFETCH(int, hops);
        const GroupShape shape{.voices = voices, .maxHops = hops};
        const auto processor = gpu::makeBackend()->makeProcessor(shape);
        VERIFY_BETWEEN(static_cast<double>(emulation::counters().deviceBytes) /
                           static_cast<double>(gpu::CudaProcessor::deviceBytes(shape)),
                       0.7, 1.05);
        std::vector<TailSettings> settings(voices, TailDesigner(rate).settingsOf({}));
        processor->setTails(settings);
        const int frames = hops * shape.hop;
        const StereoBuffer input = noiseBurst(frames, frames);
        StereoBuffer tail(frames);

        emulation::reset();
        processor->setTails(settings);
        QCOMPARE(emulation::counters().bytesUp, 0);
        emulation::reset();
        processor->process(0, input.view(), std::vector(voices, tail.view()));
        const emulation::Counters counted = emulation::counters();
        QCOMPARE(counted.kernels, 3);
        QCOMPARE(counted.transforms, 2);
        QCOMPARE(counted.copies, 2);
        QCOMPARE(counted.synchronisations, 1);
        QCOMPARE(counted.acquisitions, 0);
        QCOMPARE(counted.bytesUp, 8 * frames);
        QCOMPARE(counted.bytesDown, 8L * frames * voices);

        emulation::reset();
        settings[0].coefficients.color = 2;
        processor->setTails(settings);
        QCOMPARE(emulation::counters().bytesUp, 96 * voices);
        std::vector<float> rows(viewRows);
        processor->readColumn(std::vector<std::uint8_t>(voices, 1), rows);
        QCOMPARE(emulation::counters().bytesDown, 8192);
        QCOMPARE(emulation::counters().kernels, 1);
    }

    void theEmulationObjectsToMisuse() {
        {
            const gpu::Stream stream;
            const gpu::DeviceArray<float> device(34);
            const gpu::PinnedArray<float> pinned(35);
            std::vector<float> pageable(34);
            QVERIFY(std::isnan(pinned.data()[0]));
            VERIFY_THROWS(stream.upload(pinned.data(), device.data(), 35), "invalid argument");
            VERIFY_THROWS(stream.download(pinned.data(), device.data(), 34), "invalid argument");
            VERIFY_THROWS(stream.upload(pageable.data(), device.data(), 34), "invalid argument");

            stream.zero(device);
            stream.download(device.data(), pinned.data(), 34);
            QVERIFY(std::isnan(pinned.data()[0]));
            stream.finish();
            QCOMPARE(pinned.data()[0], 0.0F);

            const gpu::FftPlan plan(CUFFT_C2R, 32, 1, stream);
            const gpu::DeviceArray<cufftComplex> spectrum(17);
            VERIFY_THROWS(plan.inverse(spectrum.data(), device.data()), "cuFFT error");
            const gpu::DeviceArray<std::byte> work(plan.workBytes());
            plan.setWorkArea(work.data());
            VERIFY_THROWS(plan.inverse(spectrum.data(), device.data() + 1), "cuFFT error");
            plan.inverse(spectrum.data(), device.data());
            stream.finish();
            for (const char* fault : {"out of bounds", "work area", "not aligned", "imaginary part", "not released"})
                VERIFY_CONTAINS(QString::fromStdString(emulation::faults()), fault);
        }
        emulation::reset();
    }
};

SPECTRAIL_TEST(TrafficTest)

} // namespace spectrail::test

#include "TrafficTest.moc"
