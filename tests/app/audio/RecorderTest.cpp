#include "app/audio/live/Recorder.h"
#include "tests/support/Checks.h"
#include "tests/support/FileSizeLimit.h"
#include "tests/support/Scratch.h"
#include "tests/support/Signals.h"

#include <QDir>
#include <QObject>
#include <QRegularExpression>
#include <QStringList>
#include <QTest>

#include <algorithm>
#include <array>
#include <atomic>
#include <filesystem>
#include <memory>
#include <utility>
#include <vector>

namespace spectrail::test {

class RecorderTest : public QObject {
    Q_OBJECT

    /// A take on a disk that answers only when it is told to.
    class StallingTake : public TakeFile {
    public:
        StallingTake(const Path& path, const std::atomic<bool>& stalled)
            : TakeFile(path, AudioFormat(path, Encoding::Float), rate, {}), stalled_(stalled) {}

        void write(ConstStereoView block) override {
            eventually([this] { return !stalled_; });
            TakeFile::write(block);
        }

    private:
        const std::atomic<bool>& stalled_;
    };

    static std::unique_ptr<TakeFile> takeAt(const Path& path, std::vector<Path> refuges = {}) {
        return std::make_unique<TakeFile>(path, AudioFormat(path, Encoding::Pcm24), rate, std::move(refuges));
    }

    static void pushAll(Recorder& recorder, ConstStereoView audio) {
        for (int at = 0; at < audio.frames; at += 256)
            recorder.push(audio.slice(at, std::min(256, audio.frames - at)));
    }

    static Take finished(Recorder& recorder) {
        eventually([&] { return !recorder.isRecording(); });
        return recorder.takeFinished().at(0);
    }

    StereoBuffer audio_ = noiseBurst(framesIn(3), framesIn(3));

private slots:
    void takesHoldExactlyWhatWasPushed() {
        const Scratch folder;
        Recorder recorder;
        for (const char* name : {"a.wav", "b.flac"}) {
            pushAll(recorder, audio_.view());
            recorder.start(takeAt(folder / name), rate, 100'001);
            pushAll(recorder, audio_.view());
            QCOMPARE(finished(recorder).problem, "");
            VERIFY_BELOW(errorDb(readSound(folder / name).audio.view(), audio_.first(100'001)), -120);
        }
        VERIFY_THROWS(takeAt(folder / "a.wav"), "exists already");
    }

    void destructionFinishesTheTake() {
        const Scratch folder;
        {
            Recorder recorder;
            recorder.start(takeAt(folder / "a.flac"), rate);
            pushAll(recorder, audio_.view());
        }
        QCOMPARE(readSound(folder / "a.flac").info.frames, audio_.frames());
    }

    void aStallLosesNothingOrEndsTheTake() {
        const StereoBuffer audio = noiseBurst(framesIn(50), framesIn(50));
        for (const int frames : {5 * 192'000, audio.frames()}) {
            const Scratch folder;
            std::atomic<bool> stalled = true;
            Recorder recorder;
            recorder.start(std::make_unique<StallingTake>(folder / "a.wav", stalled), rate, frames);
            pushAll(recorder, audio.view());
            stalled = false;
            QCOMPARE(finished(recorder).problem,
                     frames > Recorder::bufferFrames ? "The disk stalled for too long." : "");
            QVERIFY(identical(readSound(folder / "a.wav").audio.view(),
                              audio.view().first(std::min(frames, Recorder::bufferFrames))));
        }
    }

    void aFullDiskEndsTheTakeWithAValidFile() {
        const Scratch folder;
        Recorder recorder;
        for (const char* name : {"a.wav", "b.flac"}) {
            const FileSizeLimit full(300'001);
            recorder.start(takeAt(folder / name), rate);
            pushAll(recorder, audio_.view());
            VERIFY_CONTAINS(finished(recorder).problem.c_str(), "File too large");
            const StereoBuffer kept = readSound(folder / name).audio;
            VERIFY_BETWEEN(kept.frames(), 40'000, 60'000);
            VERIFY_BELOW(errorDb(kept.view(), audio_.first(kept.frames())), -120);
        }
    }

    void anOldTakeIsReplacedOnlyBySound() {
        const Scratch folder;
        const Path path = folder / "a.wav";
        writeBytes(path, "precious");
        TakeFile(path, AudioFormat(path, {}), rate, {}, true).finish();
        QCOMPARE(readBytes(path), "precious");
        TakeFile(path, AudioFormat(path, {}), rate, {}, true).write(audio_.view());
        QVERIFY(identical(readSound(path).audio.view(), audio_.view()));
        QCOMPARE(folder.names(), QStringList{"a.wav"});
    }

    void aTakeWhoseFolderVanishesIsRescued_data() {
        QTest::addColumn<bool>("trashed");
        QTest::newRow("deleted") << false;
        QTest::newRow("moved to the trash") << true;
    }

    void aTakeWhoseFolderVanishesIsRescued() {
        QFETCH(bool, trashed);
        const Scratch folder;
        makeFolder(folder / "takes");
        Recorder recorder;
        recorder.start(takeAt(folder / "takes/a.wav", {"/proc/none", folder / "refuge"}), rate);
        pushAll(recorder, during(audio_, 0, 1));
        QVERIFY(eventually([&] { return readSound(folder / "takes/a.wav").audio.frames() == rate; }));
        if (trashed)
            std::filesystem::rename(folder / "takes", folder / "trash");
        std::filesystem::remove_all(folder / "takes");
        pushAll(recorder, during(audio_, 1, 2));
        const Take take = finished(recorder);
        VERIFY_CONTAINS(take.problem.c_str(), "was deleted");
        QCOMPARE(take.file, folder / "refuge/a.wav");
        VERIFY_BELOW(errorDb(during(readSound(take.file).audio, 0, 1), during(audio_, 0, 1)), -120);
    }

    void datedNamesNeverCollide() {
        const Scratch folder;
        for (int take = 0; take < 3; ++take)
            takeAt(datedTakePath(folder / "new", "A/B", ".wav"));
        const QStringList names = QDir((folder / "new").c_str()).entryList(QDir::Files);
        QCOMPARE(names.size(), 3);
        QVERIFY(names[0].contains(QRegularExpression(R"(^Spectrail \d{4}-\d\d-\d\d \d\d\.\d\d\.\d\d A_B)")));
    }

    void anAiffEndsWithAMessageBeforeItsLengthWouldWrap() {
        const Scratch folder;
        const Path path = folder / "long.aiff";
        TakeFile take(path, AudioFormat(path, {}), rate, {});
        take.write(audio_.view());
        std::filesystem::resize_file(path, 0xFFFFFFFF - 1000); // a hole stands in for hours of sound
        VERIFY_THROWS(take.write(audio_.view()), "has reached the 4 GB that AIFF can hold");
    }

    void aTakePastFourGigabytesIsWhole() {
        const Scratch folder;
        const Path path = folder / "long.wav";
        const File written = File::create(path);
        AudioWriter take(written, path, AudioFormat(path, Encoding::Float), rate);
        take.enableHeaderUpdates(); // as TakeFile does
        take.write(audio_.view());

        // A hole stands in for three hours of sound. The last frame is written past it as a take's frames are.
        constexpr Position frames = 540'000'000;
        constexpr Position frameBytes = 2 * sizeof(float);
        const std::array lastWritten{0.25F, -0.5F};
        {
            const Position headerBytes = written.size() - audio_.frames() * frameBytes;
            const SoundFile raw(SoundFile::Storage::of(written).withGap(0, headerBytes), SFM_WRITE,
                                {.samplerate = rate, .channels = 2, .format = SF_FORMAT_RAW | SF_FORMAT_FLOAT});
            sf_seek(raw.handle(), frames - 1, SEEK_SET);
            sf_writef_float(raw.handle(), lastWritten.data(), 1);
            QCOMPARE(written.size(), headerBytes + frames * frameBytes);
        }
        take.write(audio_.view()); // which brings the header up to the length of the file

        SF_INFO info{}; // read while it is still open, as after a crash
        SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
        const auto close = qScopeGuard([&] { sf_close(file); });
        QCOMPARE(info.format & SF_FORMAT_TYPEMASK, SF_FORMAT_RF64);
        QCOMPARE(info.frames, frames);
        std::array<float, 2> last{};
        sf_seek(file, -1, SEEK_END);
        sf_readf_float(file, last.data(), 1);
        QCOMPARE(last, lastWritten);
    }
};

SPECTRAIL_TEST(RecorderTest)

} // namespace spectrail::test

#include "RecorderTest.moc"
