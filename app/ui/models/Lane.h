#pragma once

// One row of the timeline, with points and notes in a form that they share.

#include "app/ui/models/Wording.h"
#include "engine/Sequence.h"
#include "engine/model/KnobScale.h"

#include <QString>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace spectrail::ui {

/// A point of a curve, or a note.
struct LaneItem {
    double seconds = 0;
    double value = 0; ///< for a note, its key
    // The next three are for a note.
    double lengthSeconds = 0;
    float velocity = 1;
    std::uint8_t channel = Event::noChannel;
    bool selected = false;
};

struct Lane {
    std::optional<Control> control;         ///< empty for the lane of notes
    VoiceId voice = Automation::everyVoice; ///< as in Automation

    bool operator==(const Lane&) const = default;

    /// Null if `curves` has none for this lane.
    const Automation* curveIn(std::span<const Automation> curves) const;
    /// In order of time.
    std::vector<LaneItem> itemsIn(const Sequence& sequence) const;
    /// A curve that is left without points is removed.
    void setItems(Sequence& sequence, std::span<const LaneItem> items) const;
};

/// Between the values of a lane and its height, which is from 0 to 1, and between those values and text.
class LaneScale {
public:
    /// A lane of notes shows the octaves that `items` use. `voice` and `rate` are as in Wording.
    LaneScale(const Lane& lane, std::span<const LaneItem> items, const VoiceParameters& voice, int rate);

    double heightOf(double value) const;
    double valueAt(double height, bool fine) const;
    double stepped(double value, int steps, bool fine) const;
    /// The height of one key, or 0 for a curve.
    double keyHeight() const { return range_ != nullptr ? 0 : 1.0 / keyCount_; }

    QString text(double value) const;
    /// A key is a name such as C4 or F#2, or a MIDI number. Throws Error.
    double parse(const QString& typed, double present) const;

private:
    const Parameter* range_; ///< null for notes
    VoiceParameters voice_;
    int rate_;
    int lowestKey_ = 48;
    int keyCount_ = 25;
};

} // namespace spectrail::ui
