#include "app/audio/files/Downmix.h"

#include <cmath>
#include <string>

namespace spectrail {
namespace {

/// One letter a channel: front Left, Right and Centre, rear or side l, r and c, and the low-frequency Effects.
std::string namedLayout(const SoundFile& sound) {
    std::vector<int> positions(sound.info().channels);
    const auto bytes = static_cast<int>(positions.size() * sizeof(int));
    if (sf_command(sound.handle(), SFC_GET_CHANNEL_MAP_INFO, positions.data(), bytes) != SF_TRUE)
        return {};
    std::string layout;
    for (const int position : positions) {
        switch (position) {
        case SF_CHANNEL_MAP_LEFT:
        case SF_CHANNEL_MAP_FRONT_LEFT:
        case SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER:
            layout += 'L';
            break;
        case SF_CHANNEL_MAP_RIGHT:
        case SF_CHANNEL_MAP_FRONT_RIGHT:
        case SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER:
            layout += 'R';
            break;
        case SF_CHANNEL_MAP_REAR_LEFT:
        case SF_CHANNEL_MAP_SIDE_LEFT:
        case SF_CHANNEL_MAP_TOP_FRONT_LEFT:
        case SF_CHANNEL_MAP_TOP_REAR_LEFT:
            layout += 'l';
            break;
        case SF_CHANNEL_MAP_REAR_RIGHT:
        case SF_CHANNEL_MAP_SIDE_RIGHT:
        case SF_CHANNEL_MAP_TOP_FRONT_RIGHT:
        case SF_CHANNEL_MAP_TOP_REAR_RIGHT:
            layout += 'r';
            break;
        case SF_CHANNEL_MAP_LFE:
            layout += 'E';
            break;
        case SF_CHANNEL_MAP_INVALID:
            return {};
        default:
            layout += 'C';
        }
    }
    return layout;
}

std::string usualLayout(const SF_INFO& info) {
    constexpr std::array wav{"LRC", "LRlr", "LRClr", "LRCElr", "LRCEclr", "LRCElrlr"};
    constexpr std::array ogg{"LCR", "LRlr", "LCRlr", "LCRlrE", "LCRlrcE", "LCRlrlrE"};
    if (info.channels - 3 < std::ssize(wav))
        return ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG ? ogg : wav)[info.channels - 3];
    std::string pairs;
    for (int channel = 0; channel < info.channels; ++channel)
        pairs += channel % 2 == 0 ? 'L' : 'R';
    return pairs;
}

std::array<float, 2> gainsOf(char speaker) {
    constexpr float halfPower = 0.70710678F;
    switch (speaker) {
    case 'L':
        return {1, 0};
    case 'R':
        return {0, 1};
    case 'l':
        return {halfPower, 0};
    case 'r':
        return {0, halfPower};
    case 'C':
        return {halfPower, halfPower};
    default:
        return {0.5F, 0.5F};
    }
}

} // namespace

std::vector<std::array<float, 2>> stereoGains(const SoundFile& sound) {
    if (sound.info().channels == 1)
        return {{1, 1}};
    if (sound.info().channels == 2)
        return {{1, 0}, {0, 1}};
    const std::string named = namedLayout(sound);
    std::vector<std::array<float, 2>> gains;
    float power = 0;
    for (const char speaker : named.empty() ? usualLayout(sound.info()) : named) {
        const auto& gain = gains.emplace_back(gainsOf(speaker));
        power += (gain[0] * gain[0] + gain[1] * gain[1]) / 2;
    }
    for (auto& gain : gains) // unrelated channels of one level come out at that level
        gain = {gain[0] / std::sqrt(power), gain[1] / std::sqrt(power)};
    return gains;
}

} // namespace spectrail
