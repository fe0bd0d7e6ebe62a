#pragma once

#include "app/audio/channels/Layout.h"

#include <string>
#include <vector>

namespace spectrail {

/// The user's overrides for an input's channels. By default the file decides everything.
struct ChannelChoice {
    /// One of layoutNames, or "fuma", in the place of what the file says.
    std::string layout = {};
    /// One or two to hear alone, each by its number from 1 or by its name.
    std::vector<std::string> tracks = {};

    bool operator==(const ChannelChoice&) const = default;
};

/// The channels of a file that are heard.
struct ChosenChannels {
    Layout layout;
    std::vector<int> sources; ///< for each channel of the layout, that of the file
};

/// `trackNames` has an entry for each channel, and `input` names the file. Throws an Error that says what the file has.
ChosenChannels chooseChannels(const ChannelChoice& choice, const Layout& found,
                              const std::vector<std::string>& trackNames, const std::string& input);

/// The layout of a render for `--layout`. Throws Error if it is "same", and the input's cannot be written.
Layout outputLayout(const std::string& name, const Layout& ofInput, const std::string& input);

} // namespace spectrail
