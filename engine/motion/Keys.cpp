#include "engine/motion/Keys.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace spectrail {
namespace {

constexpr double bendRangeSemitones = 2;

/// A note ends at -100 dB.
constexpr double releasesToEnd = 100.0 / 60;

} // namespace

void Keyboard::play(const Event& event) {
    if (event.control == Control::Bend) {
        bendSemitones = static_cast<float>(bendRangeSemitones * std::clamp(event.value, -1.0, 1.0));
    } else if (event.control == Control::Sustain) {
        sustains = event.value >= 0.5;
    } else if (event.control == Control::AllKeysUp) {
        sustains = sustains && event.value < 0.5;
        for (Key& key : keys)
            key.isDown = false;
    } else if (event.value >= 0 && event.value < keyCount) {
        Key& key = keys[static_cast<std::size_t>(event.value)];
        key = event.velocity > 0 ? Key{std::min(event.velocity, 1.0F), true, ++presses}
                                 : Key{key.velocity, false, key.press};
    }
    for (Key& key : keys)
        if (!key.isDown && !sustains)
            key.velocity = 0;
}

Position NoteLevels::follow(const Keyboard& keyboard, const Times& times, Position now) {
    for (Note& note : notes_) {
        if (note.stage == Note::Stage::Down && keyboard.keys[note.key].velocity == 0)
            enter(note, Note::Stage::Released, now);
        else if (note.stage != Note::Stage::Down && now >= restsAt(note))
            note = {};
        else if (times != times_)
            enter(note, note.stage, now);
    }
    times_ = times;
    bendSemitones_ = keyboard.bendSemitones;

    for (int key = 0; key < Keyboard::keyCount && presses_ != keyboard.presses; ++key)
        if (keyboard.keys[key].press > presses_ && keyboard.keys[key].velocity > 0) {
            Note& note = placeFor(key, now);
            enter(note, Note::Stage::Down, now);
            note.velocity = keyboard.keys[key].velocity;
        }
    presses_ = keyboard.presses;

    Position rest = now;
    for (const Note& note : notes_)
        rest = std::max(rest, restsAt(note));
    return rest;
}

Notes NoteLevels::at(Position position) const {
    Notes sounding;
    for (const Note& note : notes_)
        if (const double level = levelOf(note, position); level > 0)
            sounding.each[sounding.count++] = {static_cast<float>(note.key - middleC) + bendSemitones_,
                                               static_cast<float>(level)};
    return sounding;
}

double NoteLevels::fallFrames(const Note& note) const {
    return note.stage == Note::Stage::Stolen ? std::min(times_.stealFrames, times_.releaseFrames)
                                             : times_.releaseFrames;
}

Position NoteLevels::restsAt(const Note& note) const {
    if (note.stage == Note::Stage::Ended)
        return 0;
    return note.since +
           std::llround(note.stage == Note::Stage::Down ? times_.attackFrames : releasesToEnd * fallFrames(note));
}

double NoteLevels::levelOf(const Note& note, Position position) const {
    const auto frames = static_cast<double>(position - note.since);
    if (note.stage != Note::Stage::Down)
        return position < restsAt(note) ? note.from * std::pow(10.0, -3 * frames / fallFrames(note)) : 0;
    const double travel = std::max(note.from, note.velocity) * frames / times_.attackFrames;
    return std::clamp(note.velocity, note.from - travel, note.from + travel);
}

void NoteLevels::enter(Note& note, Note::Stage stage, Position now) const {
    note = {stage, note.key, levelOf(note, now), note.velocity, now};
}

/// A key that still sounds carries on from its level. A note that is rising counts as loud as it will be.
NoteLevels::Note& NoteLevels::placeFor(int key, Position now) {
    const auto counts = [](const Note& note) {
        return note.stage == Note::Stage::Down || note.stage == Note::Stage::Released;
    };
    for (Note& note : notes_)
        if (note.key == key && counts(note))
            return note;

    const auto quietest = [&](bool counted) -> Note& {
        return *std::ranges::min_element(notes_, {}, [&](const Note& note) {
            const double level = note.stage == Note::Stage::Down ? note.velocity : levelOf(note, now);
            return std::tuple(counts(note) != counted, level, note.since);
        });
    };
    if (std::ranges::count_if(notes_, counts) == mostNotes)
        enter(quietest(true), Note::Stage::Stolen, now);
    return quietest(false) = {.key = key};
}

} // namespace spectrail
