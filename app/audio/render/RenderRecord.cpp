#include "app/audio/render/RenderRecord.h"

#include "app/audio/render/EmbeddedPreset.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include <nlohmann/json.hpp>
#include <sha2.h>

namespace spectrail {
namespace {

constexpr const char* fingerprintTag = "SPECTRAIL_SETTINGS";

/// The first 24 hexadecimal digits of the text's SHA-256.
std::string fingerprintOf(const std::string& text) {
    std::array<char, SHA256_DIGEST_STRING_LENGTH> digits{};
    return {SHA256Data(reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), digits.data()), 24};
}

/// Null if all are as they are without a flag.
Json optionsOf(const RenderJob& job) {
    Json options;
    const auto note = [&](const char* key, const auto& value) {
        if (value)
            options[key] = *value;
    };
    const int bits = formatOf(job).integerBits();
    note("tail", job.tailSeconds);
    note("normalize", job.normalizeDbfs);
    note("loop", job.loopSeconds);
    note("bitrate", job.bitrateKbps);
    note("bits", bits != 0 ? std::optional(bits) : std::nullopt);
    if (job.reverse)
        options["reverse"] = job.trimsSwell ? Json("trimmed") : Json(true);
    if (job.region)
        options["region"] = {job.region->startSeconds, job.region->endSeconds};
    if (job.stretch.isStill())
        options["still"] = {job.stillAtSeconds, job.stillSeconds};
    // In a batch, "hit.wav" and "hit.flac" can each be the source of one result.
    if (const std::string extension = foldedWord(job.input.extension().string());
        !extension.empty() && extension != ".wav")
        options["from"] = utf8FromField(extension);
    if (job.layout != "stereo")
        options["layout"] = job.layout;
    if (!job.channels.layout.empty())
        options["input-layout"] = job.channels.layout;
    if (!job.channels.tracks.empty())
        options["tracks"] = job.channels.tracks;
    Json notes;
    for (const auto& [seconds, event] : job.notes) {
        notes.push_back({seconds, static_cast<int>(event.control), event.value, event.velocity});
        if (event.channel > 1 || event.number != 0) // so that plain notes keep the fingerprint of earlier releases
            notes.push_back({event.channel, event.number});
    }
    if (!job.notes.empty())
        options["midi"] = fingerprintOf(compactText(notes));
    return options;
}

std::string recordOf(const RenderJob& job) {
    return embeddedTextOf({withOwnModulators(job.preset), job.automation, {}, job.stretch}, optionsOf(job));
}

} // namespace

void addRecord(const RenderJob& job, Metadata& metadata) {
    if (const AudioFormat format = formatOf(job); format.supportsPreset())
        metadata.preset = recordOf(job);
    else if (format.supportsTags())
        metadata.tags[fingerprintTag] = {fingerprintOf(recordOf(job))};
}

Settings settingsOfOutput(const RenderJob& job) {
    Metadata found;
    try {
        found = readMetadata(File::openToRead(job.output));
    } catch (const Error&) {
        return Settings::Other;
    }
    const std::string fingerprint =
        found.preset.empty() ? joinedValues(found.tags[fingerprintTag]) : fingerprintOf(found.preset);
    if (job.stemFolder && !isFolder(*job.stemFolder))
        return Settings::Other;
    if (!job.metadata || !formatOf(job).supportsTags())
        return fingerprint.empty() ? Settings::Unknown : Settings::Other;
    return fingerprint == fingerprintOf(recordOf(job)) ? Settings::Same : Settings::Other;
}

} // namespace spectrail
