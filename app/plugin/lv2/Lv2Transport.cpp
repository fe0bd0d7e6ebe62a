#include "app/plugin/lv2/Lv2Transport.h"

#include <algorithm>
#include <cmath>

#include <lv2/atom/util.h>
#include <lv2/time/time.h>

namespace spectrail::plugin::lv2 {

Lv2Transport::Lv2Transport(LV2_URID_Map& map, double sampleRate)
    : keys_{map.map(map.handle, LV2_TIME__Position),
            map.map(map.handle, LV2_TIME__frame),
            map.map(map.handle, LV2_TIME__speed),
            map.map(map.handle, LV2_TIME__bar),
            map.map(map.handle, LV2_TIME__barBeat),
            map.map(map.handle, LV2_TIME__beatsPerBar),
            map.map(map.handle, LV2_TIME__beatUnit),
            map.map(map.handle, LV2_TIME__beatsPerMinute),
            map.map(map.handle, "http://ardour.org/lv2/time#scale")},
      sampleRate_(sampleRate) {
    lv2_atom_forge_init(&types_, &map);
}

bool Lv2Transport::read(const LV2_Atom& event) {
    const auto& position = reinterpret_cast<const LV2_Atom_Object&>(event);
    if (!lv2_atom_forge_is_object_type(&types_, event.type) || position.body.otype != keys_.position)
        return false;
    const auto positive = [&](LV2_URID key) {
        const std::optional<double> number = numberIn(position, key);
        return number > 0.0 ? number : std::nullopt;
    };

    const std::optional<double> reportedFrame = numberIn(position, keys_.frame);
    const double frame = reportedFrame.value_or(frame_);
    const bool playsOn = speed_ != 0 && beat_ && std::abs(frame - frame_) <= 1;
    const Metre former = metre_;
    frame_ = frame;
    knowsFrame_ = knowsFrame_ || reportedFrame;
    speed_ = numberIn(position, keys_.speed).value_or(speed_);
    metre_ = {positive(keys_.beatsPerBar).value_or(metre_.beatsPerBar),
              positive(keys_.beatUnit).value_or(metre_.beatUnit)};

    // Whatever the metre, Ardour counts the fraction of a beat in quarter notes, and the tempo in its own pulse.
    const bool fromArdour = numberIn(position, keys_.ardoursScale).has_value();
    const double quartersPerBeat = 4 / metre_.beatUnit;
    const double formerPerMinute = pulse_.perMinute;
    if (const std::optional<double> tempo = positive(keys_.beatsPerMinute)) {
        pulse_.perMinute = *tempo;
        pulse_.quarters = fromArdour ? pulse_.quarters : quartersPerBeat;
    }

    const std::optional<double> bar = numberIn(position, keys_.bar);
    const std::optional<double> barBeat = numberIn(position, keys_.barBeat);
    if (!bar || !barBeat)
        return true;
    const Place place{frame, *bar, *barBeat};
    if (fromArdour && playsOn)
        measurePulse(place, formerPerMinute);
    else
        pulse_ = {pulse_.quarters, pulse_.perMinute};
    place_ = place;

    const double wholeBeats = std::floor(*barBeat);
    const double fraction = *barBeat - wholeBeats;
    const double counted = (*bar * metre_.beatsPerBar + wholeBeats) * quartersPerBeat +
                           (fromArdour ? std::min(fraction, quartersPerBeat) : fraction * quartersPerBeat);
    if (metre_ != former && playsOn) {
        carriedBeats_ = std::round(8 * (*beat_ - counted)) / 8;
        firstBarOfMetre_ = *bar;
    } else if (metre_ != former || *bar < firstBarOfMetre_) {
        carriedBeats_ = 0;
    }
    if (!playsOn || !fromArdour || quartersPerBeat == 1) // where its fraction is in doubt, our own count is better
        beat_ = counted + carriedBeats_;
    return true;
}

/// Only two positions within one beat and at much the same tempo can be compared.
void Lv2Transport::measurePulse(const Place& place, double formerPerMinute) {
    constexpr double leastQuarters = 7.0 / 1920; // enough of Ardour's ticks to tell one note value from the next
    const double pulses = (place.frame - place_.frame) * formerPerMinute / 60 / sampleRate_;
    const double quarters = place.barBeat - place_.barBeat;
    if (place.bar != place_.bar || std::floor(place.barBeat) != std::floor(place_.barBeat) || pulses <= 0 ||
        quarters < 0 || std::abs(pulse_.perMinute / formerPerMinute - 1) > 0.1)
        return;
    pulse_.comparedPulses += pulses;
    pulse_.comparedQuarters += quarters;
    if (pulse_.comparedQuarters < leastQuarters)
        return;
    const double length = std::exp2(std::round(std::log2(pulse_.comparedQuarters / pulse_.comparedPulses)));
    if (beat_)
        *beat_ += (length - pulse_.quarters) * pulse_.sinceMeasured;
    pulse_ = {length, pulse_.perMinute};
}

void Lv2Transport::advance(int frames) {
    const double pulses = speed_ * frames * pulse_.perMinute / 60 / sampleRate_;
    frame_ += speed_ * frames;
    pulse_.sinceMeasured += pulses;
    if (beat_)
        *beat_ += pulses * pulse_.quarters;
}

Transport Lv2Transport::now() const {
    return {tempoBpm(), speed_ != 0 ? beat_ : std::nullopt, speed_ != 0, frame_,
            knowsFrame_ ? std::optional(frame_ / sampleRate_) : std::nullopt};
}

std::optional<double> Lv2Transport::numberIn(const LV2_Atom_Object& position, LV2_URID key) const {
    const LV2_Atom* value = nullptr;
    lv2_atom_object_get(&position, key, &value, 0);
    double number = NAN;
    if (value == nullptr)
        return std::nullopt;
    if (value->type == types_.Float)
        number = reinterpret_cast<const LV2_Atom_Float*>(value)->body;
    else if (value->type == types_.Double)
        number = reinterpret_cast<const LV2_Atom_Double*>(value)->body;
    else if (value->type == types_.Int)
        number = reinterpret_cast<const LV2_Atom_Int*>(value)->body;
    else if (value->type == types_.Long)
        number = static_cast<double>(reinterpret_cast<const LV2_Atom_Long*>(value)->body);
    return std::isfinite(number) ? std::optional(number) : std::nullopt;
}

} // namespace spectrail::plugin::lv2
