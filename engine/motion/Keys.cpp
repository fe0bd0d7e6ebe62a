#include "engine/motion/Keys.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace spectrail {
namespace {

/// A note ends at -100 dB.
constexpr double releasesToEnd = 100.0 / 60;

} // namespace

Position NoteLevels::follow(const Keyboard& keyboard, const Times& times, Position now) {
    for (Note& note : notes_) {
        const Keyboard::Key& key = keyboard.key(note.channel, note.key);
        if (note.stage != Note::Stage::Down && now >= restsAt(note))
            note = {};
        else if (note.stage != Note::Stage::Stolen && key.isChoked)
            enter(note, Note::Stage::Stolen, now);
        else if (note.stage == Note::Stage::Down && key.velocity == 0)
            enter(note, Note::Stage::Released, now);
        else if (times != times_)
            enter(note, note.stage, now);
    }
    times_ = times;

    for (int channel = 0; channel < Keyboard::channelCount; ++channel)
        if (keyboard.latestPress(channel) > presses_)
            startPressedKeys(keyboard, channel, now);
    presses_ = keyboard.presses();

    Position rest = now;
    for (Note& note : notes_) {
        note.semitones = keyboard.semitonesOf(note.channel, note.key);
        rest = std::max(rest, restsAt(note));
    }
    return rest;
}

void NoteLevels::startPressedKeys(const Keyboard& keyboard, int channel, Position now) {
    for (int number = 0; number < Keyboard::keyCount; ++number)
        if (const Keyboard::Key& key = keyboard.key(channel, number); key.press > presses_ && key.velocity > 0) {
            Note& note = placeFor(channel, number, now);
            enter(note, Note::Stage::Down, now);
            note.velocity = key.velocity;
        }
}

Notes NoteLevels::at(Position position) const {
    Notes sounding;
    for (const Note& note : notes_)
        if (const double level = levelOf(note, position); level > 0)
            sounding.each[sounding.count++] = {note.semitones, static_cast<float>(level)};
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
    note = {stage, note.channel, note.key, note.semitones, levelOf(note, now), note.velocity, now};
}

/// A key that still sounds carries on from its level. A note that is rising counts as loud as it will be.
NoteLevels::Note& NoteLevels::placeFor(int channel, int key, Position now) {
    const auto counts = [](const Note& note) {
        return note.stage == Note::Stage::Down || note.stage == Note::Stage::Released;
    };
    for (Note& note : notes_)
        if (note.channel == channel && note.key == key && counts(note))
            return note;

    const auto quietest = [&](bool counted) -> Note& {
        return *std::ranges::min_element(notes_, {}, [&](const Note& note) {
            const double level = note.stage == Note::Stage::Down ? note.velocity : levelOf(note, now);
            return std::tuple(counts(note) != counted, level, note.since);
        });
    };
    if (std::ranges::count_if(notes_, counts) == mostNotes)
        enter(quietest(true), Note::Stage::Stolen, now);
    return quietest(false) = {.channel = channel, .key = key};
}

} // namespace spectrail
