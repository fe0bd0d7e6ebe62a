#include "app/audio/render/RenderWarnings.h"

#include "app/audio/files/AudioReader.h"
#include "app/presets/DoubledKeys.h"
#include "app/system/Audience.h"

#include <algorithm>
#include <string>

namespace spectrail {

std::set<std::string> voiceWarnings(const Performance& performance) {
    std::set<std::string> warnings;
    if (!performance.notes.empty())
        for (const std::string& warning : doubledKeysWarnings(performance.preset))
            warnings.insert(warning);
    for (int index = 0; index < std::ssize(performance.preset.voices); ++index) {
        const Voice& voice = performance.preset.voices[index];
        const auto reach = [&](Control control) { return reachOf(performance, index, control); };
        if (!isAudible(performance.preset, voice))
            continue;
        if (!voice.held && reach(Control::Freeze).isAlwaysOn() && reach(Control::Gate).isAlwaysOn())
            warnings.insert("A frozen voice with its gate closed hears nothing, and this one holds no sound, so it has "
                            "no tail. Open its gate, or freeze it while a sound rings.");
        if (voice.keys && performance.notes.empty())
            warnings.insert(std::string("A voice with keys has no tail while no note is played. Record it") +
                            byAudience(", or give spectrail-cli a MIDI file with --midi.", " while you play."));
        if (reach(Control::Purity).most > 0 && !voice.hasShortHop())
            warnings.insert("Purity does nothing while the hop is half the size. Set a shorter hop.");
    }
    return warnings;
}

std::vector<std::string> channelWarnings(const RenderJob& job, const InputFile& file, const Layout& output) {
    const Layout& input = file.layout();
    if (input.count() <= 2)
        return {};
    if (input.hasChannelsOf(output) && !job.stretch.acts()) {
        if (!input.guessed || !job.channels.layout.empty() ||
            std::ranges::all_of(file.trackNames(), &std::string::empty))
            return {};
        return {"The tracks of " + inputName(job.input) + " are not named as speakers, but were taken for those of " +
                input.description() + ". " + byAudience("--tracks", "Tracks in the source's menu") +
                " picks one or two."};
    }
    const std::string notice = mixDownNotice(inputName(job.input), input);
    if (job.stretch.acts())
        return {notice + " A stretch has only that."};
    const bool isKnown = !input.guessed && std::ranges::count(input.channels, Layout::unnamed) == 0;
    const char* ways = isKnown ? "."
                               : byAudience(", --input-layout says what they are, and --tracks picks one or two.",
                                            ". Tracks in the source's menu picks one or two.");
    return {notice + (output.isStereo() ? "" : " That is the dry signal at the front.") +
            byAudience(" --layout same keeps its channels", " To keep them, choose the source's under Channels") +
            ways};
}

} // namespace spectrail
