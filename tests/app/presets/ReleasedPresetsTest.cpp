// The preset functions with Qt's types, as programs that were written for a release call them.

#include "app/presets/FdverbImport.h"
#include "app/presets/PresetFile.h"
#include "app/presets/PresetJson.h"
#include "app/presets/TextDecoding.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QByteArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QObject>

namespace spectrail::test {

class ReleasedPresetsTest : public QObject {
    Q_OBJECT

private slots:
    void aPresetComesBackFromQtsJson() {
        const Preset preset = presetWith("size=4096 decay=2500 tilt=-0.5");
        const QJsonObject object = presetToJson(preset);
        QVERIFY(presetFromJson(object).preset.voices == preset.voices);
        const QByteArray bytes = QJsonDocument(object).toJson();
        QVERIFY(parsePreset(bytes).preset.voices == preset.voices);
        QCOMPARE(parseJsonObject(decodeText(bytes)), object);
    }

    void fdverbSettingsAreImported() {
        QCOMPARE(importFdverbYaml("eq: {low_cut: 30}").preset.voices.at(0).lowCutHz, 30.0);
        VERIFY_THROWS(importVstPreset("VST3"), "cut short or damaged");
    }
};

SPECTRAIL_TEST(ReleasedPresetsTest)

} // namespace spectrail::test

#include "ReleasedPresetsTest.moc"
