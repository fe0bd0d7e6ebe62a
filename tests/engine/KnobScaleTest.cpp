#include "engine/model/KnobScale.h"
#include "tests/support/Checks.h"

#include <QObject>
#include <QString>

namespace spectrail::test {

class KnobScaleTest : public QObject {
    Q_OBJECT

private slots:
    void everyPositionAndStepIsAValidValueInOrder() {
        for (const Parameter& entry : parameters()) {
            if (entry.kind == Parameter::Kind::Curve)
                continue;
            const KnobScale scale(entry, 8192);
            double lastPosition = 0;
            for (int step = 0; step <= 500; ++step) {
                const double value = scale.valueAt(step / 500.0, step % 2 == 0);
                QCOMPARE(checkedValue(entry, value), value);
                const double position = scale.positionOf(scale.valueAt(step / 500.0, true));
                VERIFY_BETWEEN(position, lastPosition, 1);
                lastPosition = position;
                for (const int direction : {-1, 1})
                    for (const bool fine : {false, true}) {
                        const double next = checkedValue(entry, scale.stepped(value, direction, fine));
                        const bool atAnEnd = scale.positionOf(value) == (direction > 0 ? 1 : 0);
                        QVERIFY2(next != value || atAnEnd,
                                 qPrintable(QString("%1 is stuck at %2").arg(entry.key.data()).arg(value)));
                    }
            }
            QCOMPARE(lastPosition, 1.0);
        }
    }

    void aHopKnobWorksAtTheSmallestSize() {
        const KnobScale scale(parameter("hop"), 32);
        QCOMPARE(scale.positionOf(halfHop), 1.0);
        QCOMPARE(scale.stepped(halfHop, -1, false), double{halfHop});
    }
};

SPECTRAIL_TEST(KnobScaleTest)

} // namespace spectrail::test

#include "KnobScaleTest.moc"
