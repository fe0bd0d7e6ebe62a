#include "engine/base/Units.h"
#include "tests/support/Live.h"
#include "tests/support/MockCard.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QObject>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numbers>
#include <utility>

namespace spectrail::test {

class ScopeTest : public QObject {
    Q_OBJECT

    using Rows = std::array<float, viewRows>;

    static Rows columnAfter(double hz, double seconds, int sampleRate) {
        Spectrogram spectrogram(sampleRate);
        StereoBuffer block(256);
        for (int at = 0; at < seconds * sampleRate; at += block.frames()) {
            for (int i = 0; i < block.frames(); ++i)
                block.view().left[i] =
                    static_cast<float>(0.1 * std::sin(2 * std::numbers::pi * hz * (at + i) / sampleRate));
            spectrogram.add(block.view());
        }
        Rows rows{};
        spectrogram.measure(rows);
        return rows;
    }

    /// The lowest and the highest pitch that is within 6 dB of the peak, in cents from `hz`.
    static std::pair<double, double> centsOfPeak(const Rows& rows, double hz) {
        const auto isHigh = [half = std::ranges::max(rows) / 2](float value) { return value >= half; };
        const auto cents = [&](auto edge) {
            return 1200 * std::log2(viewHzAt(static_cast<double>(edge - rows.begin()) / viewRows) / hz);
        };
        return {cents(std::ranges::find_if(rows, isHigh)),
                cents(std::find_if(rows.rbegin(), rows.rend(), isHigh).base())};
    }

private slots:
    void aBassNoteIsNarrowAndInTuneAtAnyRate() {
        for (const auto& [hz, sampleRate] : {std::pair(55.0, rate), {58.27, 44'100}, {220, rate}, {55, 11'025}}) {
            const Rows rows = columnAfter(hz, 2, sampleRate);
            const auto [low, high] = centsOfPeak(rows, hz);
            VERIFY_BETWEEN(high - low, 15, 60);                        // one transform of 85 ms gives 700
            VERIFY_NEAR((low + high) / 2, 0, 16);                      // half a bin and a row
            VERIFY_NEAR(gainToDb(std::ranges::max(rows)), -20.7, 0.8); // Hann's window loses up to 1.4 dB between bins
        }
    }

    void aBassNoteShowsAsSoonAsAnyOther() {
        VERIFY_NEAR(gainToDb(std::ranges::max(columnAfter(55, 0.1, rate))), -21, 2);
    }

    void theOutputHasItsOwnPictureAndOnlySoundWakesTheWindow() {
        const Scratch folder;
        MockCard card;
        Compute compute{{BackendChoice::Cpu, 1}};
        std::atomic<int> wakes = 0;
        Session session(compute, {.scope = true, .openStream = card.opener(), .onChange = [&] { ++wakes; }});
        session.load({.decks = {presetWith("dry-level=-12 er-level=off tail-level=off tail-delay=2s")}});
        session.open({});
        QVERIFY(eventually([&] { return wakes > 0; }));
        QVERIFY(playsOn(session));
        const int wakesInSilence = wakes;
        QVERIFY(playsOn(session));
        Scope& scope = *session.path()->scope();
        QVERIFY(scope.isResting() && scope.takeColumns().empty());
        QCOMPARE(wakes, wakesInSilence);

        writeSound(folder / "in.wav", tones({1500}, rate, rate, 0.1).view());
        session.bay().player.open(std::make_unique<AudioReader>(folder / "in.wav"));
        session.bay().player.waitUntilPrimed();
        session.bay().player.setPlaying(true);
        QVERIFY(eventually([&] { return wakes > wakesInSilence && !session.bay().player.isPlaying(); }));
        std::uint8_t input = 0;
        std::uint8_t output = 0;
        for (const ViewColumn& column : scope.takeColumns()) {
            input = std::max(input, std::ranges::max(column.input));
            output = std::max(output, std::ranges::max(column.output));
        }
        VERIFY_NEAR(ViewColumn::floorDb + input * ViewColumn::stepDb, -20, 0.5);
        VERIFY_NEAR(ViewColumn::floorDb + output * ViewColumn::stepDb, -32, 0.5);
    }
};

SPECTRAIL_TEST(ScopeTest)

} // namespace spectrail::test

#include "ScopeTest.moc"
