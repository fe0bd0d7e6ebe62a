#include "app/midi/MidiInput.h"
#include "app/midi/MidiMap.h"
#include "tests/support/Checks.h"
#include "tests/support/MockMidi.h"

#include <QObject>

#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class MidiTest : public QObject {
    Q_OBJECT

    using Kind = MidiMessage::Kind;

    /// "size" has five steps, as a coarse knob does.
    struct Panel : MidiTargets {
        std::optional<double> positionOf(const std::string& target) const override {
            return positions.contains(target) ? std::optional(positions.at(target)) : std::nullopt;
        }
        void moveTo(const std::string& target, double position) override {
            positions.at(target) = target == "size" ? std::round(4 * position) / 4 : position;
        }
        void play(const Event& event) override {
            if (event.velocity > 0)
                notes.push_back(static_cast<int>(event.value));
        }

        void turn(int controller, std::initializer_list<int> values) {
            for (const int value : values)
                map.handle({Kind::Controller, 1, controller, value}, *this);
        }
        void strike(int note) {
            map.handle({Kind::Note, 1, note, 100}, *this);
            map.handle({Kind::Note, 1, note, 0}, *this);
        }

        MidiMap map;
        std::map<std::string, double> positions{{"decay", 0.5}, {"size", 0.5}, {"freeze", 0}, {"record", 0}};
        std::vector<int> notes;
    };

private slots:
    void onlyWhatCanBePlayedOrLearntIsRead() {
        const auto parsed = [](std::vector<std::uint8_t> bytes) { return parseMidi(bytes); };
        QVERIFY(parsed({0xB2, 74, 127}) == MidiMessage({Kind::Controller, 3, 74, 127}));
        QVERIFY(parsed({0x9F, 60, 90}) == MidiMessage({Kind::Note, 16, 60, 90}));
        QVERIFY(parsed({0x80, 60, 64}) == MidiMessage({Kind::Note, 1, 60, 0}));
        QVERIFY(!parsed({}) && !parsed({0xF8}) && !parsed({0x90, 60}) && !parsed({0x90, 200, 1}));
        QVERIFY(!parsed({0xB0, 122, 0}) && !parsed({0xA0, 60, 64}));

        const auto played = [&](std::vector<std::uint8_t> bytes, Control control) {
            const std::optional<Event> event = keyEventOf(parsed(std::move(bytes)).value_or(MidiMessage{}));
            return event && event->control == control ? event->value : NAN;
        };
        QCOMPARE(played({0xE3, 0, 0}, Control::Bend), -1.0);
        QCOMPARE(played({0xE0, 0, 96}, Control::Bend), 0.5);
        QCOMPARE(played({0xB0, 64, 64}, Control::Sustain), 1.0);
        QCOMPARE(played({0xB0, 64, 63}, Control::Sustain), 0.0);
        QCOMPARE(played({0xB0, 123, 0}, Control::AllKeysUp), 0.0);
        QCOMPARE(played({0xB0, 120, 0}, Control::AllKeysUp), 1.0);
    }

    void aNoteIsKnownForOneBeforeItIsHandled() {
        MidiMap map;
        map.setBindings({{Kind::Note, 1, 36, "freeze"}});
        QVERIFY(map.plays({Kind::Note, 1, 60, 100}) && map.plays({Kind::Note, 2, 36, 100}));
        QVERIFY(!map.plays({Kind::Note, 1, 36, 100}) && map.plays({Kind::Note, 1, 36, 0}) &&
                !map.plays({Kind::Controller, 1, 60, 9}));
        map.learn("decay");
        QVERIFY(map.plays({Kind::Note, 1, 60, 100}));
        map.learn("gate");
        QVERIFY(!map.plays({Kind::Note, 1, 60, 100}));
    }

    void aBindingIsStoredAsText() {
        const MidiBinding pad{Kind::Note, 10, 61, "freeze"};
        QCOMPARE(bindingText(pad), "note 10 61 freeze");
        QCOMPARE(bindingLabel(pad), "C#4, channel 10");
        QVERIFY(parseBinding("note 10 61 freeze") == pad);
        QVERIFY(parseBinding("controller 1 74 decay") == MidiBinding({Kind::Controller, 1, 74, "decay"}));
        for (const char* bad : {"", "knob 1 1 decay", "note 0 1 gate", "note 1 128 gate", "note 1 1", "note 1 1 a b"})
            QVERIFY2(!parseBinding(bad), bad);
    }

    void aLearntKnobWaitsForTheControllerToReachIt() {
        Panel panel;
        panel.map.learn("decay");
        panel.strike(60); // a note cannot turn a knob
        panel.turn(74, {10, 20, 50});
        QVERIFY(panel.map.bindings() == std::vector<MidiBinding>({{Kind::Controller, 1, 74, "decay"}}));
        QCOMPARE(panel.positions["decay"], 0.5);
        panel.turn(74, {70, 127});
        QCOMPARE(panel.positions["decay"], 1.0);

        panel.positions["decay"] = 0.25; // as a new preset would
        panel.turn(74, {120, 100});
        QCOMPARE(panel.positions["decay"], 0.25);
        panel.turn(74, {20});
        QCOMPARE(panel.positions["decay"], 20 / 127.0);
    }

    void aCoarseKnobStaysHeldBetweenItsSteps() {
        Panel panel;
        panel.map.setBindings({{Kind::Controller, 1, 1, "size"}, {Kind::Controller, 1, 2, "gone"}});
        panel.turn(1, {64, 70, 76, 82});
        panel.turn(2, {64});
        QCOMPARE(panel.positions["size"], 0.75);
    }

    void learningReplacesWhatEitherSideHad() {
        Panel panel;
        panel.map.setBindings({{Kind::Controller, 1, 1, "size"}, {Kind::Controller, 1, 2, "decay"}});
        panel.map.learn("decay");
        panel.turn(1, {0});
        QVERIFY(panel.map.bindings() == std::vector<MidiBinding>({{Kind::Controller, 1, 1, "decay"}}));
        QVERIFY(panel.map.learning().empty());
    }

    void switchesFollowPedalsAndFlipWithButtons() {
        Panel panel;
        panel.map.setBindings({{Kind::Controller, 1, 64, "freeze"}, {Kind::Controller, 1, 20, "record"}});
        for (const int pedal : {127, 0}) {
            panel.turn(64, {pedal});
            panel.turn(20, {127, 0});
            QCOMPARE(panel.positions["freeze"], pedal / 127.0);
            QCOMPARE(panel.positions["record"], pedal / 127.0);
        }
        panel.map.learn("freeze");
        panel.strike(36);
        QCOMPARE(panel.positions["freeze"], 0.0);
        panel.strike(36);
        panel.strike(72);
        QCOMPARE(panel.positions["freeze"], 1.0);
        QCOMPARE(panel.notes, std::vector{72});
    }

    void whatComesByBothWaysIsHeardOnce() {
        MockMidi keyboard;
        std::atomic<int> presses = 0;
        std::atomic<int> marks = 0;
        MidiInput input([&](const MidiMessage& message) { ++(message.number == 36 ? presses : marks); },
                        keyboard.ports());
        const std::vector<std::uint8_t> press{0x90, 36, 100};
        QVERIFY(eventually([&] { return keyboard.send({0x90, 1, 1}); }));
        QVERIFY(eventually([&] { // on a busy machine the second way can take too long
            presses = marks = 0;
            keyboard.send(press);
            input.streamReceiver()(press);
            input.streamReceiver()(press);
            keyboard.send(press);
            input.streamReceiver()(std::array<std::uint8_t, 3>{0x90, 2, 1});
            return eventually([&] { return marks == 1; }) && presses == 2;
        }));
    }

    void aPortThatIsPluggedInLaterIsHeard() {
        MockMidi keyboard;
        keyboard.plugged = false;
        std::atomic<int> heard = 0;
        MidiInput input([&](const MidiMessage& message) { heard = message.number; }, keyboard.ports());
        input.streamReceiver()(std::array<std::uint8_t, 3>{0x90, 50, 1});
        QVERIFY(eventually([&] { return heard == 50; }));
        QVERIFY(!keyboard.send({0x90, 60, 1}));
        keyboard.plugged = true;
        QVERIFY(eventually([&] { return keyboard.send({0x90, 61, 1}); }));
        QCOMPARE(heard, 61);
        keyboard.plugged = false;
        QVERIFY(eventually([&] { return !keyboard.send({0x90, 62, 1}); }));
    }
};

SPECTRAIL_TEST(MidiTest)

} // namespace spectrail::test

#include "MidiTest.moc"
