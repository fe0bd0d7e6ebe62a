#include "app/audio/project/Overdub.h"
#include "app/midi/NoteSpans.h"
#include "engine/model/KnobScale.h"
#include "tests/support/Checks.h"

#include <QObject>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <random>
#include <vector>

namespace spectrail::test {

class OverdubTest : public QObject {
    Q_OBJECT

    /// Moves at 60 a second, in a straight line.
    static Trace sweep(double from, double to, double startSeconds, double endSeconds,
                       VoiceId voice = Automation::everyVoice) {
        Trace trace(Control::Pitch, voice, startSeconds, from);
        const int moves = static_cast<int>(60 * (endSeconds - startSeconds));
        for (int move = 1; move <= moves; ++move)
            trace.add(std::lerp(startSeconds, endSeconds, 1.0 * move / moves), std::lerp(from, to, 1.0 * move / moves));
        return trace;
    }

private slots:
    void aPerformanceReplaysWithinOnePercentAndTenMilliseconds() {
        for (const Control control : {Control::Pitch, Control::Decay, Control::HighCut, Control::WetLevel}) {
            const KnobScale knob(parameterOf(control), 0);
            std::mt19937 random(5);
            std::uniform_real_distribution<double> any(0, 1);
            std::vector<Automation::Point> moves;
            Trace trace(control, Automation::everyVoice, 1, knob.valueAt(0.5, true));
            for (double seconds = 1; seconds < 20; seconds += any(random) < 0.02 ? 0.7 : 0.006 + 0.02 * any(random)) {
                const double position =
                    any(random) < 0.01 ? any(random) : 0.5 + 0.4 * std::sin(seconds) * std::sin(0.3 * seconds);
                moves.push_back({seconds, knob.valueAt(position, true)});
                trace.add(seconds, moves.back().value);
            }
            std::vector<Automation> curves;
            trace.writeInto(curves, 20);

            for (int ms = 1010; ms < 20'000; ++ms) {
                const double seconds = ms / 1000.0;
                const auto first = std::ranges::upper_bound(moves, seconds - 0.01, {}, &Automation::Point::seconds) - 1;
                const auto last = std::ranges::upper_bound(moves, seconds + 0.01, {}, &Automation::Point::seconds);
                const auto [least, most] = std::ranges::minmax_element(first, last, {}, &Automation::Point::value);
                VERIFY_BETWEEN(knob.positionOf(curves[0].valueAt(seconds)), knob.positionOf(least->value) - 0.01,
                               knob.positionOf(most->value) + 0.01);
            }
            VERIFY_BETWEEN(std::ssize(curves[0].points), 20, 0.33 * std::ssize(moves));
        }
    }

    void aStraightSweepBecomesAFewPoints() {
        std::vector<Automation> curves;
        sweep(0, 12, 1, 8).writeInto(curves, 9);
        VERIFY_BETWEEN(std::ssize(curves.at(0).points), 2, 3);
        QCOMPARE(curves[0].valueAt(0.5), 0.0);
        QCOMPARE(curves[0].valueAt(9), 12.0);
    }

    void aSecondPassReplacesOnlyWhatWasTouched() {
        const std::vector<Automation> before{parseAutomation("decay=0:100,9:900"),
                                             parseAutomation("pitch=0:0,3.5:3.5,10:10")};
        std::vector<Automation> curves = before;
        sweep(3, -12, 3, 4).writeInto(curves, 5);
        QVERIFY(curves[0] == before[0]);
        for (const double seconds : {1.0, 2.99, 5.06, 8.0})
            VERIFY_NEAR(curves[1].valueAt(seconds), seconds, 1e-9);
        VERIFY_NEAR(curves[1].valueAt(3.5), -4.5, 0.48);
        VERIFY_NEAR(curves[1].valueAt(4.9), -12, 0.48);

        curves = before; // One voice leaves the lane of all for a while.
        sweep(3, -12, 3, 4, 77).writeInto(curves, 4);
        QVERIFY(curves[1] == before[1] && curves.at(2).voice == 77);
        VERIFY_NEAR(curves[2].valueAt(8), 8, 1e-9);
    }

    void aSwitchStepsAndKeepsItsLaterPoints() {
        std::vector<Automation> curves{parseAutomation("freeze=0:off,6:on,7:off")};
        Trace press(Control::Freeze, Automation::everyVoice, 2, 0);
        press.add(2, 1);
        press.writeInto(curves, 2);
        QCOMPARE(automationText(curves[0]), "freeze=0:off,2:on,6:on,7:off");
    }

    void aPhraseReplacesTheNotesThatBeginWithinIt() {
        std::vector<TimedEvent> notes = withSpans({}, std::vector<NoteSpan>{{0, 3, 50}, {2, 2.2, 51}, {5, 6, 52}});
        overwriteNotes(notes, {{1, keyEvent(70, 0.5F)}, {1.5, keyEvent(70, 0)}, {2.5, keyEvent(71, 1)}}, 4);
        std::vector<double> found;
        for (const NoteSpan& span : spansOf(notes))
            found.insert(found.end(), {1.0 * span.key, span.startSeconds, span.endSeconds});
        QCOMPARE(found, (std::vector<double>{50, 0, 3, 70, 1, 1.5, 71, 2.5, 4, 52, 5, 6}));
    }
};

SPECTRAIL_TEST(OverdubTest)

} // namespace spectrail::test

#include "OverdubTest.moc"
