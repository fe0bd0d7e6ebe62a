#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/ClapHost.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"

#include <QObject>
#include <QString>

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace spectrail::test {

class HostParametersTest : public QObject {
    Q_OBJECT

    /// Both ends, the values next to them and to 0, and some between.
    static std::vector<double> valuesOf(const Parameter& entry) {
        std::vector<double> values;
        for (int step = 0; step <= 37; ++step)
            values.push_back(std::lerp(entry.min, entry.max, step / 37.0));
        for (const double near : {entry.min, 0.0, entry.max})
            for (const double offset : {-0.03, -0.003, -0.0003, 0.0003, 0.003, 0.03})
                if (near + offset > entry.min && near + offset < entry.max)
                    values.push_back(near + offset);
        return values;
    }

    static std::string namedState() {
        plugin::PluginState state{.decks = {Preset{}, Preset{}}};
        state.decks[0].macroNames = {"Größe", "Tone", "", "Wet", "Tone"};
        state.decks[1].macroNames = {"Größe", "Air", "Glide"};
        return plugin::encodeState(state);
    }

    inline static const std::vector<std::string> labels{"Größe",         "Tone / Air", "Glide",
                                                        "Wet (Macro 4)", "Tone",       "Macro 6"};

private slots:
    void everyTextOfClapReadsBack() {
        ClapHost host;
        QCOMPARE(host.textOf(plugin::DecayScale, 0.125), "0.125");
        for (int id = 0; id < plugin::hostParameterCount; ++id)
            for (const double value : valuesOf(plugin::hostParameter(id))) {
                const std::string text = host.textOf(id, value);
                const double read = host.valueIn(id, text.c_str());
                VERIFY_NEAR(read, value, plugin::isSwitch(id) ? 0.5 : (id <= plugin::Wet ? 0.1 : 0.0501));
                QCOMPARE(host.textOf(id, read), text);
            }
    }

    void everyTextOfVst3ReadsBack() {
        Vst3Host host;
        for (const int id : {1, 3, 4, 5, 7, 9, 1001, 2510})
            for (const double share : {0.0, 0.0001, 0.3, 0.49999, 0.8333, 1.0}) {
                const std::string text = host.textOf(id, share);
                const double read = host.shareIn(id, text);
                VERIFY_NEAR(read, share, id == 5 ? 0.5 : 0.002);
                QCOMPARE(host.textOf(id, read), text);
            }
    }

    void clapTellsOfAnEndlessTail() { QCOMPARE(ClapHost().tailFrames(), std::uint32_t{INT32_MAX}); }

    void aStreamOfClapThatFailsChangesNothing() {
        ClapHost host;
        QVERIFY(host.restore(stateWith(presetWith("decay=500"))));
        const std::string saved = host.save();
        const std::string other = stateWith(presetWith("decay=900"));
        for (const std::string& given : {std::string(), other.substr(0, other.size() / 2), other}) {
            QVERIFY(!host.restore(given, true));
            QCOMPARE(host.save(), saved);
        }
    }

    void clapShowsTheNamesOfTheMacros() {
        ClapHost host;
        host.restore(stateWith(presetWith("decay=500")));
        QCOMPARE(host.rescansOfNames(), 0);
        host.restore(namedState());
        QCOMPARE(host.rescansOfNames(), 1);
        for (int macro = 0; macro < std::ssize(labels); ++macro)
            QCOMPARE(host.parameters().at(8 + macro), std::to_string(8 + macro) + " " + labels[macro] + " 0.00");
    }

    void vst3ShowsTheNamesOfTheMacros() {
        Vst3Host host;
        host.restore(namedState());
        QCOMPARE(host.restarts(false), 0);
        QCOMPARE(host.restarts(true), 1);
        QCOMPARE(host.restarts(true), 1);
        for (int macro = 0; macro < std::ssize(labels); ++macro)
            QCOMPARE(host.parameters().at(9 + macro), std::to_string(9 + macro) + " " + labels[macro] + " ");
    }
};

SPECTRAIL_TEST(HostParametersTest)

} // namespace spectrail::test

#include "HostParametersTest.moc"
