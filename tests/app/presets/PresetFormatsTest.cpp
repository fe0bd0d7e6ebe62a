#include "app/presets/core/PresetFormat.h"
#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/Unicode.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>
#include <QSet>
#include <QString>
#include <QStringEncoder>
#include <QStringList>
#include <QTest>
#include <QtEndian>

#include <clocale>
#include <random>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace spectrail::test {

class PresetFormatsTest : public QObject {
    Q_OBJECT

    static QByteArray sample(const char* name) { return readBytes(Path(SPECTRAIL_SOURCE) / "tests/samples" / name); }

    static LoadedPreset load(const QByteArray& bytes) { return presetFromBytes(bytes.toStdString()); }

    static Preset sharedFdverbSettings() {
        return presetWith(
            "size=4096 mode=arithmetic decay=2500 color=1.5 tilt=-0.5 shift=3 drift=-1 link=on width=1.25 "
            "low-cut=90 high-cut=7000 echoes=9 pre-delay=14 tail-delay=130 dry-level=-3 er-level=off "
            "tail-level=-8 freeze=on gate=closed");
    }

    template <class Integer>
    static QByteArray littleEndian(Integer value) {
        QByteArray bytes(sizeof value, '\0');
        qToLittleEndian(value, bytes.data());
        return bytes;
    }

    static QByteArray vstPreset(const QByteArray& xml) {
        const QByteArray chunk = "VC2!" + littleEndian<qint32>(static_cast<qint32>(xml.size())) + xml + '\0';
        return "VST3" + littleEndian<qint32>(1) + QByteArray(32, 'A') + littleEndian<qint64>(48 + chunk.size()) +
               chunk + "List" + littleEndian<qint32>(2) + "Cont" + QByteArray(16, '\0') + "Comp" +
               littleEndian<qint64>(48) + littleEndian<qint64>(chunk.size());
    }

    static bool sameSound(const Preset& a, const Preset& b) {
        return a.voices == b.voices && a.dryLevelDb == b.dryLevelDb;
    }

private slots:
    void version1OpensWhole() {
        const LoadedPreset loaded = load(sample("preset-v1.json"));
        Voice expected =
            presetWith("size=65536 hop=1024 mode=arithmetic decay=2500.5 attack=40 tilt=-0.25 "
                       "decay-curve=200:2,4000:0.5 color=1.5 shift=-3 drift=2 transpose=7 freeze=on gate=closed "
                       "low-cut=80 high-cut=9000 width=1.25 link=on carrier=real seed=42 echoes=7 pre-delay=11 "
                       "tail-delay=180 er-decay-scale=0.5 er-send=0.75 er-pattern=boston er-level=off tail-level=-9")
                .voices[0];
        expected.name = "First";
        expected.muted = expected.solo = true;
        QVERIFY(sameSound(loaded.preset, {.dryLevelDb = -3.5, .voices = {expected, {}}}));
        QCOMPARE(loaded.preset.name, "Größe / 大きさ");
        QVERIFY(loaded.warnings.empty());
    }

    void version2OpensWhole() {
        using enum Modulator::Source;
        Preset expected =
            presetWith("dry-level=-3 wet-level=-1.5 decay-scale=2 pitch-offset=-12 macro-1=0.25 macro-8=1 "
                       "reference-rate=48000 size=65536 window=4096 drift=-2.5 pitch=7");
        expected.name = "Moving";
        expected.description = "Every key that version 2 added.";
        expected.macroNames = {"Größe", "", "", "", "", "", "", "Air"};
        expected.voices[0].modulators = {
            {.source = Sine, .target = Control::TailLevel, .depth = 6, .rateHz = 0.5, .phase = 0.25},
            {.source = Random, .target = Control::Decay, .depth = -1, .beats = 4},
            {.source = Envelope,
             .target = Control::WetLevel,
             .depth = -20,
             .thresholdDb = -40,
             .attackMs = 2,
             .releaseMs = 900},
            {.source = Key, .target = Control::Pitch, .depth = 12, .glideMs = 80},
            {.source = Modulator::macroSource(7), .target = Control::HighCut, .depth = -3}};
        const LoadedPreset loaded = load(sample("preset-v2.json"));
        QVERIFY(loaded.preset == expected);
        QVERIFY(loaded.warnings.empty());

        const Scratch folder;
        writePresetFile(folder / "p.json", expected, false);
        QVERIFY(readPresetFile(folder / "p.json").preset == expected);
        VERIFY_CONTAINS(readBytes(folder / "p.json"), "\"version\": 4");
        QCOMPARE(loaded.preset.modulators.at(0).target, Control::WetLevel);
        QCOMPARE(loaded.preset.voices[0].modulators.size(), 4U);
    }

    void version3OpensWhole() {
        using enum Modulator::Source;
        Preset expected{.name = "Own modulators", .description = "Every key that version 3 added."};
        expected.modulators = {
            {Envelope, Control::WetLevel, -12},
            {.source = Random, .target = Control::PitchOffset, .depth = 0.5, .seed = -42, .line = 2}};
        expected.voices[0].modulators = {{.source = Random, .target = Control::Tilt, .depth = 1, .line = 3}};
        const LoadedPreset loaded = load(sample("preset-v3.json"));
        QVERIFY(loaded.preset == expected && loaded.warnings.empty());
        QVERIFY(decodePreset(encodePreset(expected)).preset == expected);
    }

    void version4OpensWhole() {
        const LoadedPreset loaded = load(sample("preset-v4.json"));
        const std::vector<Voice>& voices = loaded.preset.voices;
        QVERIFY(loaded.warnings.empty() && voices.size() == 2);
        QVERIFY(voices[0].pan == -0.5 && voices[1].pan == 1);
        QVERIFY(voices[0].held && voices[1].held == voices[0].held);
        QVERIFY(voices[0].held == load(sample("preset-v3-held.json")).preset.voices[0].held);
    }

    void randomPresetsSurviveTheRoundTrip() {
        const Scratch folder;
        std::mt19937 random(5);
        for (const int voices : {1, 2, 3, 5, 8, 13, 21, maxVoices}) {
            Preset preset{"<b>\"a\\b\"</b>\n😀", "%1 ${x}", -0.01 * voices, {}};
            for (int index = 0; index < voices; ++index) {
                Voice& voice = preset.voices.emplace_back(randomVoice(random, 1 << 22));
                voice.name = std::to_string(random());
                voice.muted = random() % 2 == 0;
            }
            writePresetFile(folder / "p.json", preset, true);
            QVERIFY(readPresetFile(folder / "p.json").preset == preset);
        }
        QCOMPARE(folder.names(), QStringList{"p.json"});
    }

    void fdverbYamlSoundsAsItDidThere() {
        const LoadedPreset loaded = load(sample("fdverb.yaml"));
        QVERIFY(sameSound(loaded.preset, edited(sharedFdverbSettings(),
                                                "attack=25 er-decay-scale=0.25 er-send=0.25 er-pattern=boston")));
        QVERIFY(loaded.warnings.empty());
        QVERIFY(sameSound(load("envelope: {env_mode: forever, decay: 900}\nforeverb: {enabled: false}").preset,
                          presetWith("freeze=on decay=900")));
    }

    void fdverbPluginPresetsSoundAsTheyDidThere() {
        for (const QByteArray& bytes : {sample("fdverb.xml"), vstPreset(sample("fdverb.xml"))}) {
            const Preset preset = load(bytes).preset;
            QVERIFY(sameSound(preset, edited(sharedFdverbSettings(), "er-decay-scale=0.08")));
            QCOMPARE(preset.name, "Café & more");
        }
    }

    void aVstPresetCutAnywhereIsRefused() {
        const QByteArray whole = vstPreset(sample("fdverb.xml"));
        for (qsizetype length = 4; length < whole.size(); ++length)
            VERIFY_THROWS(load(whole.left(length)), "cut short or damaged");
    }

    void howItWasSavedMakesNoDifference() {
        for (const char* name : {"preset-v1.json", "fdverb.yaml", "fdverb.xml"}) {
            const Preset expected = load(sample(name)).preset;
            const QString text = QString::fromUtf8(sample(name));
            for (const auto encoding : {QStringEncoder::Utf8, QStringEncoder::Utf16LE, QStringEncoder::Utf16BE,
                                        QStringEncoder::Utf32LE, QStringEncoder::Utf32BE})
                for (const auto flags : {QStringEncoder::Flag::Default, QStringEncoder::Flag::WriteBom})
                    for (const char* lineEnd : {"\n", "\r\n", "\r"})
                        QVERIFY(
                            load(QStringEncoder(encoding, flags).encode(QString(text).replace("\n", lineEnd))).preset ==
                            expected);
        }
    }

    void whatAnEncodingLeavesUndefinedDoesNotCostTheRest() {
        using namespace std::string_literals;
        QCOMPARE(utf8FromField("\x80\x81\x8D\x8F\x90\x9D\x9F\xE9"), "€\u0081\u008D\u008F\u0090\u009DŸé");
        QCOMPARE(utf8FromBytes("a\0\x3D\xD8z\0\x3D\xD8\x00\xDE!"s), "a\uFFFDz😀"); // ends inside a code unit
        QCOMPARE(utf8FromBytes("a\0\0\0\0\0\x11\0z\0\0\0"s), "a\uFFFDz");
        QCOMPARE(utf8FromField(std::string(5000, '\x80')), QByteArray("€").repeated(5000).toStdString());
    }

    void letterCaseAndDecimalCommasMakeNoDifference() {
        const Preset expected = presetWith("mode=arithmetic color=1.5 decay=3400 er-decay-scale=0.08");
        for (const char* text :
             {R"({"Voices": [{"MODE": "Arithmetic", "Color": "1,5", "decay": "3,4 s", "ER_Decay_Scale": 0.08}]})",
              "ENVELOPE:\n  Env_Mode: ARITHMETIC\n  COLOR: 1,5",
              R"(<PARAMETERS><param ID="envmode" VALUE="1,0"/><param id="Color" value="1,5"/></PARAMETERS>)"})
            QVERIFY2(sameSound(load(text).preset, expected), text);
    }

    void jsonMayBeTypedLoosely() {
        for (const char* text :
             {"// mine\n{\"voices\": [{\"width\": 0.25, /* \"width\": 2, */},], // end\n}",
              "/* mine */ {\"voices\": [{\"width\": .25}]} // end",
              "# mine\n{\"voices\": [{\"width\": 25.e-2 # narrow\n}]}", "# YAML\n{stereo: {width: 0.25}}"})
            QVERIFY2(sameSound(load(text).preset, presetWith("width=0.25")), text);
        QCOMPARE(load("{\"name\": \"a//b /*,]\t\n\\q\\\"\\ud83d\\ude00\\ud83d\", \"voices\": [{}]}").preset.name,
                 "a//b /*,]\t\nq\"😀\uFFFD");
    }

    void aDecimalCommaLocaleMakesNoDifference() {
        const Scratch locales;
        runTool("localedef", {"-i", "de_DE", "-f", "UTF-8", locales / "de_DE.UTF-8"});
        qputenv("LOCPATH", locales.path().c_str());
        const Preset expected = load(sample("fdverb.yaml")).preset;
        QVERIFY(std::setlocale(LC_ALL, "de_DE.UTF-8") != nullptr);
        const auto restore = qScopeGuard([] { std::setlocale(LC_ALL, "C"); });
        QCOMPARE(std::to_string(1.5), "1,500000");
        writePresetFile(locales / "p.json", load(sample("fdverb.yaml")).preset, false);
        QVERIFY(sameSound(readPresetFile(locales / "p.json").preset, expected));
    }

    void anUnknownKeyWarnsAndSuggests() {
        VERIFY_CONTAINS(load(R"({"voices": [{"decya": 1}]})").warnings.at(0).c_str(),
                        "\"decya\" is unknown and was ignored. Did you mean \"decay\"?");
        VERIFY_CONTAINS(load("eq: {low_cut: 30, hi_cut: 9}").warnings.at(0).c_str(), "\"eq.high_cut\"?");
    }

    void voicesWithoutSeedsGetNoiseOfTheirOwn() {
        const std::vector<Voice> voices = load(R"({"voices": [{}, {}, {}]})").preset.voices;
        QCOMPARE((QSet<qint64>{0, voices[0].seed, voices[1].seed, voices[2].seed}).size(), 3);
    }

    void whatIsWrongIsNamed_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("message");
        const auto row = [](const QByteArray& bytes, const char* message) {
            QTest::addRow("%s: %s", message, bytes.left(12).toHex().data()) << bytes << message;
        };
        row(R"({"voices": [{}, {"width": 3}]})", "Voice 2: width cannot be \"3\". It takes 0 to 2.");
        row(R"({"voices": [{"decay": null}]})", "decay cannot be");
        row(R"({"voices": [{"decay-curve": [1]}]})", "[hz, factor]");
        row(R"({"voices": [{"decay-curve": [["", ""]]}]})", "decay-curve cannot be");
        row(R"({"decay": 100, "voices": [{}]})", "belongs to a voice");
        row(R"({"version": 5, "voices": 1})", "format version 5");
        const auto modulator = [&](const QByteArray& second, const char* message) {
            row(R"({"voices": [{}, {"modulators": [{"source": "saw", "target": "tilt", "depth": 1}, )" + second +
                    "]}]}",
                QByteArray("Voice 2: Modulator 2: ") + message);
        };
        modulator("5", "It must be an object");
        modulator(R"({"source": "wind"})", "source cannot be \"wind\"");
        modulator(R"({"source": "sine", "target": "size"})", "target: size cannot move");
        modulator(R"({"source": "sine", "target": "pitch"})", "depth is missing");
        modulator(R"({"source": "sine", "target": "pitch", "depth": 99})", "depth cannot be \"99\"");
        modulator(R"({"source": "sine", "target": "pitch", "depth": 1, "rate": 21})", "rate cannot be \"21\"");
        row(R"({"voices": [{"modulators": [1, 2, 3, 4, 5, 6, 7, 8, 9]}]})", "up to 8, and this is one of 9");
        row(R"({"modulators": [{"source": "saw", "target": "tilt", "depth": 1}], "voices": [{}]})",
            "tilt belongs to a voice");
        row(R"({"Macro_Names": "Air", "voices": [{}]})", "macro-names must be a list");
        row(R"({"format": "other"})", "not a preset");
        row("{}", "needs \"voices\"");
        row("{\"a\": 1e999}", "too large");
        row("/* a\nb */ {\"a\": \"c\nd\",\n,}", "Line 4 is not valid JSON");
        row("/* never closed {}", "not valid JSON");
        row("{\n\"a\": 1\n\"b\": 2}", "Line 3 is not valid JSON");
        row("{\"name\":\n\"caf\xE9\"}", "Line 2 is neither UTF-8");
        row("{\"voices\": [{}" + QByteArray(",{}").repeated(maxVoices) + "]}", "1 to 1,024");
        row("{\"a\":" + QByteArray(20, '[') + QByteArray(20, ']') + "}", "16 levels");
        row(QByteArray(100'000, '['), "16 levels");
        row("a: " + QByteArray(30'000, '['), "16 levels");
        row(QByteArray("<a>").repeated(100), "16 levels");
        row("a: &a [1, 1]\nb: &b [*a, *a]\nc: [*b, *b]", "Line 2 uses a YAML alias");
        row("<Parameters>\n<PARAM>\n</Parameters>", "Line 3 is not valid XML");
        row("<PARAM id='DECAY' value='100' value='200'/>", "value is there twice");
        row("<PARAM id='DECAY' value='100'/><PARAM id='TILT' value='1'/>", "more than one root");
        row("<a/>b", "text outside its root");
        row("<!DOCTYPE a [<!ENTITY b \"c\">]><a>&b;</a>", "XML entities");
        row(QByteArray(maxPresetBytes + 1, ' '), "limit for a preset, 24 MB");
        row(QByteArray(70'000, 'a'), "limit for YAML");
        row("fft: {size: 1000}", "fft.size: size cannot be \"1000\"");
        row("fft: {size: 64, size: 128}", "there twice");
        row("Dear diary", "none of the settings");
    }

    void whatIsWrongIsNamed() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, message);
        const Scratch folder;
        writeBytes(folder / "bad preset", bytes);
        VERIFY_THROWS(readPresetFile(folder / "bad preset"), message);
        VERIFY_THROWS(readPresetFile(folder / "bad preset"), "bad preset\"");
    }
};

SPECTRAIL_TEST(PresetFormatsTest)

} // namespace spectrail::test

#include "PresetFormatsTest.moc"
