#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/ClapHost.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QObject>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>

namespace spectrail::test {

/// Several instances in one host.
class NeighboursTest : public QObject {
    Q_OBJECT

    const StereoBuffer burst_ = noiseBurst(framesIn(0.2), framesIn(0.5));
    const Preset tail_ = tailWith("size=1024");
    const StereoBuffer alone_ = rendered(tail_, burst_);

    /// Unrelated signals add their powers, so their difference is as loud as their sum, and this is 0.
    static double lossOfDifferenceDb(const StereoBuffer& a, const StereoBuffer& b) {
        const double powers = std::pow(10, levelDb(a.view()) / 10) + std::pow(10, levelDb(b.view()) / 10);
        return 10 * std::log10(powers) - levelDb(difference(a.view(), b.view()).view());
    }

    template <class Original, class Host = Original>
    void checkDuplicate() const {
        std::string saved;
        StereoBuffer played;
        {
            Original first;
            first.restore(stateWith(tail_));
            Host second;
            second.restore(first.save());
            played = bounce(second, burst_);
            VERIFY_BELOW(errorDb(bounce(first, burst_).view(), alone_.view()), -80);
            VERIFY_NEAR(lossOfDifferenceDb(played, alone_), 0, 0.2);
            VERIFY_NEAR(levelDb(played.view()), levelDb(alone_.view()), 0.2);
            QCOMPARE(first.save(), stateWith(tail_));
            saved = second.save();
        }
        QVERIFY(plugin::decodeState(saved).decks[0] == tail_);
        Host reopened;
        reopened.restore(saved);
        QVERIFY(identical(bounce(reopened, burst_).view(), played.view()));
    }

private slots:
    void aDuplicateTakesNoiseOfItsOwnAndKeepsIt() {
        checkDuplicate<Lv2Host>();
        checkDuplicate<Vst3Host>();
        checkDuplicate<ClapHost>();
    }

    void soDoesADuplicateInAnotherFormat() {
        checkDuplicate<Lv2Host, Vst3Host>();
        checkDuplicate<Vst3Host, ClapHost>();
        checkDuplicate<ClapHost, Lv2Host>();
    }

    void aRestoredVariantMovesAnInstanceOfAnotherFormatBack() {
        const std::string variant = plugin::encodeState({.decks = {Preset{}, Preset{}}, .noiseVariant = 1});
        const StereoBuffer first = rendered({}, burst_);
        const StereoBuffer second = rendered(presetWith("seed=6700417003"), burst_);
        Lv2Host lv2; // it is active with Default's own noise until it is restored
        Vst3Host vst3;
        vst3.restore(stateWith({}));
        lv2.restore(variant);
        VERIFY_BELOW(errorDb(bounce(vst3, burst_).view(), first.view()), -80);
        VERIFY_BELOW(errorDb(bounce(lv2, burst_).view(), second.view()), -80);
    }

    void version2OpensWithItsNoise() {
        Vst3Host host;
        host.restore(readBytes(Path(SPECTRAIL_SOURCE) / "tests/samples/plugin-state-v2.json").toStdString());
        const Preset expected = presetWith("dry-level=off size=2048 seed=20101251014"); // 5 + 3 * 6,700,417,003
        VERIFY_BELOW(errorDb(bounce(host, burst_).view(), rendered(expected, burst_).view()), -80);
        QCOMPARE(plugin::decodeState(host.save()).decks[0].voices[0].seed, 5);
    }

    void otherSeedsAndSizesSoundAsAloneUntilTheyMeet() {
        const std::array presets{tail_, edited(tail_, "seed=1"), edited(tail_, "size=2048")};
        std::array<Vst3Host, 3> hosts;
        for (std::size_t index = 0; index < hosts.size(); ++index)
            hosts[index].restore(stateWith(presets[index]));
        for (std::size_t index = 0; index < hosts.size(); ++index)
            VERIFY_BELOW(errorDb(bounce(hosts[index], burst_).view(), rendered(presets[index], burst_).view()), -80);

        hosts[2].restore(stateWith(edited(tail_, "decay=900")));
        hosts[2].reactivate();
        VERIFY_NEAR(lossOfDifferenceDb(bounce(hosts[2], burst_), alone_), 0, 0.2);
    }

    void denseFieldsDifferAtAnySizeAndRandomModulatorsDoNot() {
        const Preset field = presetWith("dry-level=off tail-level=off er-pattern=dense");
        Preset drifting = presetWith("er-level=off tail-level=off");
        drifting.modulators = {{.source = Modulator::Source::Random, .target = Control::DryLevel, .depth = 12}};
        Vst3Host first;
        Vst3Host second;
        first.restore(stateWith(field));
        second.restore(stateWith(edited(field, "size=512")));
        VERIFY_NEAR(lossOfDifferenceDb(bounce(first, burst_), bounce(second, burst_)), 0, 1);
        for (Vst3Host* host : {&first, &second}) {
            host->restore(stateWith(drifting));
            host->reactivate();
            VERIFY_BELOW(errorDb(bounce(*host, burst_).view(), rendered(drifting, burst_).view()), -80);
        }
    }

    void aProjectReopensAlikeInAnyOrder() {
        std::array<std::string, 3> states;
        std::array<StereoBuffer, 3> played;
        {
            std::array<Lv2Host, 3> hosts;
            for (std::size_t index = 0; index < hosts.size(); ++index) {
                played[index] = bounce(hosts[index], burst_);
                states[index] = hosts[index].save();
            }
        }
        VERIFY_ABOVE(errorDb(played[1].view(), played[2].view()), -20);
        for (const bool backwards : {false, true}) {
            std::array<std::size_t, 3> order{0, 1, 2};
            do {
                std::array<Lv2Host, 3> hosts; // all are active before any is restored
                for (std::size_t step = 0; step < hosts.size(); ++step) {
                    const std::size_t index = backwards ? hosts.size() - 1 - step : step;
                    hosts[index].restore(states[order[index]]);
                }
                for (std::size_t index = 0; index < hosts.size(); ++index)
                    QVERIFY(identical(bounce(hosts[index], burst_).view(), played[order[index]].view()));
            } while (std::ranges::next_permutation(order).found);
        }
    }

    void anInactiveInstanceIsNoNeighbourUntilItIsActivated() {
        Lv2Host first;
        first.restore(stateWith(tail_));
        bounce(first, burst_);
        first.deactivate();
        Lv2Host second;
        second.restore(stateWith(tail_));
        first.reactivate();
        VERIFY_NEAR(lossOfDifferenceDb(bounce(first, burst_), alone_), 0, 0.2);
        VERIFY_BELOW(errorDb(bounce(second, burst_).view(), alone_.view()), -80);
    }

    /// As Ardour runs one for its analysis plot.
    void aCopyThatFollowsThePresetsLeavesTheOriginalAlone() {
        Vst3Host original;
        bounce(original, burst_);
        Vst3Host copy;
        copy.restore(original.save());
        bounce(copy, burst_);
        for (Vst3Host* host : {&copy, &original})
            host->set(0, 1);
        original.restore(stateWith(tail_));
        original.reactivate();
        VERIFY_BELOW(errorDb(bounce(original, burst_).view(), alone_.view()), -80);
        QCOMPARE(original.save(), stateWith(tail_));
    }
};

SPECTRAIL_TEST(NeighboursTest)

} // namespace spectrail::test

#include "NeighboursTest.moc"
