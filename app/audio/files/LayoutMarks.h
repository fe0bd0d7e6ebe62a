#pragma once

#include "app/audio/channels/Layout.h"
#include "app/audio/files/SoundFile.h"

#include <optional>
#include <string>
#include <vector>

namespace spectrail {

// Reads a file's channel layout from its header, metadata and name. docs/files.md lists what is recognised.

/// `sound` is what is decoded of `file`, which has that `name`.
Layout findLayout(const File& file, const std::string& name, const SoundFile& sound);

/// The ambisonics that a file's name or description speaks of, if it was `found` to be speakers all the same. SoX and
/// ffmpeg give any four channels a mask.
std::optional<Layout> overruledLayout(const File& file, const std::string& name, const Layout& found);

/// One for each channel, in UTF-8, and empty where the file gives none.
std::vector<std::string> readTrackNames(const File& file, int channels);

// The body of the chunk by which CAF and AIFF name their channels.

/// Nothing if it names another number of channels, or a speaker that a channel mask lacks.
std::optional<Layout> readCoreAudioLayout(std::string_view body, int channels);

/// Of AmbiX, or of speakers in the order of their mask.
std::string coreAudioLayoutOf(const Layout& layout);

} // namespace spectrail
