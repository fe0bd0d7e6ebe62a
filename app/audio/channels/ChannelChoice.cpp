#include "app/audio/channels/ChannelChoice.h"

#include "app/presets/core/Unicode.h"
#include "app/system/Audience.h"
#include "engine/base/Error.h"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <optional>

namespace spectrail {
namespace {

int trackCalled(const std::string& wanted, const std::vector<std::string>& names, const std::string& input) {
    int number = 0;
    if (std::from_chars(wanted.data(), wanted.data() + wanted.size(), number).ptr == wanted.data() + wanted.size() &&
        number >= 1 && number <= std::ssize(names))
        return number - 1;
    if (const auto named = std::ranges::find(names, comparableName(wanted), comparableName);
        named != names.end() && !named->empty())
        return static_cast<int>(named - names.begin());
    std::string list;
    for (std::size_t index = 0; index < names.size(); ++index)
        list += (index == 0 ? "" : ", ") + std::to_string(index + 1) +
                (names[index].empty() ? "" : " (" + names[index] + ")");
    throw Error(input + " has no track \"" + wanted + "\"" + byAudience(" for --tracks", "") + ". It has " + list +
                ".");
}

/// The command line parts two tracks at a comma, which may as well belong to one name.
std::vector<std::string> rejoined(const std::vector<std::string>& tracks, const std::vector<std::string>& names) {
    for (const char* comma : {", ", ","})
        if (const std::string whole = tracks.front() + comma + tracks.back();
            tracks.size() == 2 && std::ranges::count(names, comparableName(whole), comparableName) > 0)
            return {whole};
    return tracks;
}

} // namespace

ChosenChannels chooseChannels(const ChannelChoice& choice, const Layout& found,
                              const std::vector<std::string>& trackNames, const std::string& input) {
    ChosenChannels chosen{found, {}};
    if (!choice.tracks.empty()) {
        for (const std::string& track : rejoined(choice.tracks, trackNames))
            chosen.sources.push_back(trackCalled(track, trackNames, input));
        chosen.layout = Layout::usual(static_cast<int>(chosen.sources.size()), false);
        return chosen;
    }
    if (!choice.layout.empty()) {
        const std::optional<Layout> stated =
            choice.layout == "fuma" ? Layout::fuma(found.count()) : Layout::named(choice.layout);
        if (!stated || stated->count() != found.count())
            throw Error(input + " has " + std::to_string(found.count()) +
                        (found.count() == 1 ? " channel" : " channels") +
                        byAudience(", so its --input-layout cannot be ", ", so it cannot be ") + choice.layout + ".");
        if (stated->isAmbisonic() || !found.hasChannelsOf(*stated)) // else the format's own order holds
            chosen.layout = *stated;
    }
    chosen.sources.resize(found.count());
    std::iota(chosen.sources.begin(), chosen.sources.end(), 0);
    return chosen;
}

Layout outputLayout(const std::string& name, const Layout& ofInput, const std::string& input) {
    if (name != "same")
        return Layout::named(name).value_or(Layout());
    std::optional<Layout> same = Layout::ofMask(ofInput.mask());
    if (ofInput.isAmbisonic())
        same = ofInput.kind == Layout::Kind::Fuma ? Layout::fuma(ofInput.count()) : Layout::ambix(ofInput.count());
    if (!same || !ofInput.hasChannelsOf(*same))
        throw Error(input + " does not say what each of its " + std::to_string(ofInput.count()) + " channels is, so " +
                    byAudience("--layout cannot be same. Say it with --input-layout, or name a layout.",
                               "they cannot be kept. Choose a layout under Channels."));
    return *same;
}

} // namespace spectrail
