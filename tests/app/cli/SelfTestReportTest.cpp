#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QJsonValue>
#include <QObject>

namespace spectrail::test {

class SelfTestReportTest : public QObject {
    Q_OBJECT

private slots:
    void itHoldsVersionsDifferencesAndTimings() {
        const Scratch folder;
        const Outcome outcome = runCli({"selftest", "--report", folder / "report.json"});
        QCOMPARE(outcome.status, 0);
        VERIFY_CONTAINS(outcome.out, "window 4,096");
        const QJsonDocument report = QJsonDocument::fromJson(readBytes(folder / "report.json"));
        QCOMPARE(report["spectrail"], SPECTRAIL_VERSION);
        QCOMPARE(report["passed"], true);
        QVERIFY(report["results"].toArray().size() >= 13);
        QVERIFY(report["cuda"]["devices"].isArray() || !report["cuda"]["error"].toString().isEmpty());

        const QJsonArray timings = report["hopTimings"].toArray();
        QVERIFY(timings.size() >= 20);
        for (const auto& entry : timings) {
            const QJsonValue timing = entry;
            VERIFY_BETWEEN(timing["cpu"]["typicalMs"].toDouble(), 1e-3, timing["cpu"]["longestMs"].toDouble());
            QCOMPARE(timing["cuda"].isNull(), report["gpu"].isNull());
        }
    }

    void aFileThatExistsIsLeftAlone() {
        const Scratch folder;
        writeBytes(folder / "report.json", "mine");
        const Outcome outcome = runCli({"selftest", "--report", folder / "report.json"});
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.errors, "report.json");
        QCOMPARE(readBytes(folder / "report.json"), "mine");
    }
};

SPECTRAIL_TEST(SelfTestReportTest)

} // namespace spectrail::test

#include "SelfTestReportTest.moc"
