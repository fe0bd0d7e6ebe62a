#pragma once

#include "engine/Event.h"

#include <array>
#include <cstdint>

namespace spectrail {

/// The keys, the pedal and the wheel of each MIDI channel, for all voices. It never allocates.
///
/// The pedal, the wheel and the resets of a channel act on the notes of that channel. If it has played no note, they
/// act on all notes, as a separate pedal or the master channel of MPE expects. Notes that have no channel follow every
/// channel, and controls that have none act on all.
class Keyboard {
public:
    static constexpr int keyCount = 128;
    static constexpr int channelCount = 17; ///< Event::noChannel and MIDI's sixteen

    struct Key {
        std::uint64_t press = 0; ///< the count of presses at its latest
        float velocity = 0;      ///< 0 unless its note sounds, by the key or by the pedal
        float tuningSemitones = 0;
        bool isDown = false;
        bool isChoked = false;
    };

    /// Takes Control::Key and the controls after it.
    void play(const Event& event);

    const Key& key(int channel, int number) const { return channels_[channel].keys[number]; }
    /// From middle C, with the wheel and the key's own tuning.
    float semitonesOf(int channel, int number) const;

    std::uint64_t presses() const { return presses_; }
    /// The count of presses at the latest one of that channel.
    std::uint64_t latestPress(int channel) const { return channels_[channel].latestPress; }
    bool hasKeyOrPedalDown() const;

private:
    static constexpr int noParameter = 0x3FFF;
    static constexpr int usualBendRangeSemitones = 2;

    struct Channel {
        std::array<Key, keyCount> keys;
        std::uint64_t latestPress = 0;
        bool isPedalDown = false;
        double wheel = 0;
        std::uint64_t latestBend = 0; ///< the count of all wheels' moves at the latest one of this wheel
        double bendRangeSemitones = usualBendRangeSemitones;
        float bendSemitones = 0;     ///< of its notes, by its own wheel and by the one that it shares
        int parameter = noParameter; ///< the registered parameter that data entry sets
        int master = 0;              ///< the master channel of its MPE zone, if it is a member of one
    };

    bool actsOn(int from, int to) const;
    void press(const Event& event);
    void changeKeys(const Event& event);
    void reset(const Event& event);
    void changeParameter(const Event& event);
    void setBendRange(Channel& channel, double semitones);
    void setZone(int master, int members);
    void followControls(int channel);

    std::array<Channel, channelCount> channels_;
    std::uint64_t presses_ = 0;
    std::uint64_t bends_ = 0;
};

} // namespace spectrail
