#include "tests/support/PipeWire.h"
#include "tests/support/Live.h"
#include "tests/support/Rig.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QJsonValue>
#include <QObject>
#include <QString>
#include <QStringList>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace spectrail::test {

class PipeWireTest : public QObject {
    Q_OBJECT

    using State = SessionStatus::State;
    using Words = std::vector<std::string>;

    static bool linksBecome(const QStringList& wanted) {
        return eventually([&] { return PipeWireDesktop::links() == wanted; });
    }

    static bool tells(Session& session, const QString& text) {
        return eventually([&] {
            return std::ranges::any_of(session.takeNotices(), [&](const Notice& notice) {
                return QString(notice.text.c_str()).contains(text);
            });
        });
    }

    /// 500 Hz on the left and 2 kHz on the right, for longer than a test can take.
    void speakTwoTones() {
        StereoBuffer voice(framesIn(60));
        const StereoBuffer low = tones({500}, 2 * rate, 2 * rate);
        const StereoBuffer high = tones({2000}, 2 * rate, 2 * rate);
        for (int at = 0; at < voice.frames(); at += rate)
            copy({low.view().left + rate / 2, high.view().left + rate / 2, rate}, voice.view().from(at));
        desktop_->speak(voice.view());
    }

    /// The program plays the input as it is. Gives what the speaker got on the left, and hdmi1 on the right.
    StereoBuffer hear(Words words) {
        words.insert(words.end(), {"--monitor", "--set", "dry-level=0", "--set", "er-level=off", "--set",
                                   "tail-level=off", "--overwrite", "--record", folder_ / "take.wav"});
        std::filesystem::remove(folder_ / "take.wav");
        speakTwoTones();
        const Child live(words.front().c_str(), Words(words.begin() + 1, words.end()));
        if (!linksBecome({"Spectrail>speaker", "mic>Spectrail"}))
            throw Error("The links are " + PipeWireDesktop::links().join(", ").toStdString());
        desktop_->startRecording("speaker:monitor_FL", "hdmi1:monitor_FL");
        std::this_thread::sleep_for(std::chrono::milliseconds(800));
        return desktop_->finishRecording();
    }

    static void checkSpeakerAlone(const StereoBuffer& heard, double hz) {
        const ConstStereoView both = heard.view().from(heard.frames() / 3);
        VERIFY_NEAR(peakLevel({both.left, both.left, both.frames}), 0.3, 0.2);
        VERIFY_ABOVE(PowerSpectrum({both.left, both.left, both.frames}).shareBetween(hz - 200, hz + 200), 0.9);
        QCOMPARE(peakLevel({both.right, both.right, both.frames}), 0.0);
    }

    Scratch folder_;
    std::optional<PipeWireDesktop> desktop_;
    Compute compute_{{BackendChoice::Cpu, 1}};

private slots:
    void initTestCase() { desktop_.emplace(); }
    void cleanupTestCase() { desktop_.reset(); }

    void endpointsThatShareADescriptionAreToldApart() {
        QStringList listed;
        for (const QJsonValue device : QJsonDocument::fromJson(runCli({"devices", "--json"}).out.toUtf8()).array())
            if (device["api"] == "pulse")
                listed << device["id"].toString() + "=" + device["label"].toString() +
                              (device["monitor"].toBool() ? " monitor" : "") + (device["default"].toBool() ? " *" : "");
        listed.sort();
        QCOMPARE(listed, QStringList({"hdmi1.monitor=Monitor of Card (hdmi1.monitor) monitor", "hdmi1=Card (hdmi1)",
                                      "hdmi3.monitor=Monitor of Card (hdmi3.monitor) monitor", "hdmi3=Card (hdmi3)",
                                      "mic=Card (mic) *", "speaker.monitor=Monitor of Card (speaker.monitor) monitor",
                                      "speaker=Card (speaker) *"}));
    }

    void aDeviceIsFoundByIdByLabelAndByItsPlainName() {
        for (const auto& [wanted, id] : {std::pair("hdmi3", "hdmi3"), {"Card (hdmi1)", "hdmi1"}, {"Card", "speaker"}}) {
            const auto stream =
                openDeviceStream({.api = "pulse", .output = wanted, .input = "Card", .wantsInput = true});
            QVERIFY(linksBecome({QString("Spectrail>") + id, "mic>Spectrail"}));
            const QString mixer = runTool("pactl", {"list", "sink-inputs"});
            VERIFY_CONTAINS(mixer, "application.name = \"Spectrail\"");
            VERIFY_CONTAINS(mixer, "application.icon_name = \"app.spectrail.Spectrail\"");
        }
    }

    void theDefaultsAreTheMicrophoneAndTheSpeaker() {
        checkSpeakerAlone(hear({SPECTRAIL_CLI, "live"}), 500);
        const StereoBuffer take = readSound(folder_ / "take.wav").audio;
        VERIFY_NEAR(PowerSpectrum(take.view().from(take.frames() / 2)).shareBetween(1800, 2200), 0.5, 0.1);
    }

    void theSecondChannelAloneFeedsBothSides() {
        checkSpeakerAlone(hear({SPECTRAIL_CLI, "live", "--api", "pulse", "--input-channel", "2", "--mono"}), 2000);
    }

    void itsJackServesAnInputToo() {
        checkSpeakerAlone(hear({"pw-jack", SPECTRAIL_CLI, "live", "--api", "jack"}), 500);
    }

    void aNamedOutputIsAwaitedAndTheTakeIsKept() {
        desktop_->plugIn("headphones", 16'000);
        Session session(compute_, {.persistent = true});
        session.open({.api = "pulse", .output = "headphones", .wantsInput = true});
        QVERIFY(reaches(session, State::Running));
        QCOMPARE(session.status().stream.sampleRate, rate);
        session.load({.decks = {presetWith("dry-level=0")}});
        speakTwoTones();
        session.bay().liveInput = session.bay().monitoring = true;
        recordTo(session.bay().recorder, folder_ / "kept.wav");
        QVERIFY(playsOn(session));

        desktop_->startRecording("speaker:monitor_FL", "hdmi1:monitor_FL");
        desktop_->unplug("headphones");
        QVERIFY(reaches(session, State::Down));
        VERIFY_CONTAINS(session.status().problem.c_str(), "\"Card (headphones)\" (pulse) has stopped or was unplugged");
        QVERIFY(linksBecome({}));
        QVERIFY(eventually([&] { return !session.bay().recorder.isRecording(); }));
        VERIFY_BETWEEN(levelDb(readSound(folder_ / "kept.wav").audio.view()), -30, -5);

        desktop_->plugIn("headphones");
        QVERIFY(linksBecome({"Spectrail>headphones", "mic>Spectrail"}));
        QVERIFY(playsOn(session));
        QVERIFY(!session.bay().monitoring);
        const StereoBuffer others = desktop_->finishRecording();
        VERIFY_ABOVE(others.frames(), framesIn(0.3));
        QCOMPARE(peakLevel(others.view()), 0.0);
        desktop_->unplug("headphones");
    }

    void theDefaultOutputIsFollowedWithAWordAndWithoutMonitoring() {
        Session session(compute_, {.persistent = true});
        session.open({.api = "pulse", .wantsInput = true});
        QVERIFY(reaches(session, State::Running));
        const int version = session.status().deviceListVersion;
        desktop_->plugIn("headphones");
        QVERIFY(eventually([&] { return session.status().deviceListVersion > version; }));
        PipeWireDesktop::setDefaultSink("headphones");
        QVERIFY(tells(session, "moved from \"Card (speaker)\" to \"Card (headphones)\""));
        QVERIFY(linksBecome({"Spectrail>headphones", "mic>Spectrail"}));

        session.bay().monitoring = true;
        desktop_->unplug("headphones");
        QVERIFY(tells(session, "moved from \"Card (headphones)\""));
        QVERIFY(!session.bay().monitoring);
        PipeWireDesktop::setDefaultSink("speaker");
    }

    void aLostInputIsNotReplacedByAMonitorAndReturns() {
        Session session(compute_, {.persistent = true});
        session.open({.api = "pulse", .wantsInput = true});
        QVERIFY(reaches(session, State::Running));
        session.load({.decks = {Preset{}}});
        desktop_->unplug("mic");
        QVERIFY(tells(session, "The input \"Card (mic)\" has stopped"));
        QVERIFY(linksBecome({"Spectrail>speaker"}));
        QVERIFY(playsOn(session));
        desktop_->plugIn("mic");
        QVERIFY(linksBecome({"Spectrail>speaker", "mic>Spectrail"}));
    }

    void aStallLeavesNoBacklogAndCountsAsAnXrun() {
        MonitoredMic live(*desktop_);
        live.stall();
        VERIFY_BETWEEN(live.delayMs(1), 5, 300); // with the backlog it would be over 500
        VERIFY_ABOVE(live.finish(), 1);
    }
};

SPECTRAIL_TEST(PipeWireTest)

} // namespace spectrail::test

#include "PipeWireTest.moc"
