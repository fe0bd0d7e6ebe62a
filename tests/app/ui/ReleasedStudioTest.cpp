#include "app/ui/models/Studio.h"
#include "tests/support/Checks.h"

#include <QObject>
#include <QQmlEngine>

#include <memory>
#include <optional>

namespace spectrail::test {

/// The bridge for programs that construct the studio as the releases did.
class ReleasedStudioTest : public QObject {
    Q_OBJECT

private slots:
    void anEngineWithoutAFactoryGetsTheAppsStudio() {
        QQmlEngine engine;
        ui::Studio::startWith({"Whisper", std::nullopt});
        const std::unique_ptr<ui::StudioModel> studio(ui::StudioModel::create(&engine, &engine));
        QVERIFY(studio->isStandalone());
        QCOMPARE(studio->document()->preset().name, "Whisper");
    }

    void makeEditorOfLastsUntilItIsUndone() {
        ui::SessionReverb reverb{ui::Drivers{}};
        ui::Studio::makeEditorOf(&reverb);
        QVERIFY(!ui::Studio().isStandalone());
        ui::Studio::makeEditorOf(nullptr);
        QVERIFY(ui::Studio().isStandalone());
    }
};

SPECTRAIL_TEST(ReleasedStudioTest)

} // namespace spectrail::test

#include "ReleasedStudioTest.moc"
