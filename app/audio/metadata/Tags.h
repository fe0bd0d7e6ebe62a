#pragma once

// Tags and pictures, through TagLib. Those that write add the names of what they cannot hold to `leftOut`.

#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>
#include <string_view>

namespace spectrail {

/// Of FLAC, Ogg, MP3, MP4 and whatever else TagLib knows by its contents.
void readTags(const File& file, Metadata& metadata);

/// Of an ID3v2 tag that was a chunk. It has an encoding, so it replaces tags of the same name.
void readId3Tag(std::string bytes, Metadata& metadata);

/// The tag that an MP4 file keeps in that atom, or nothing.
std::string mp4TagKey(const std::string& atom);

/// An ID3v2 tag, or nothing if there is nothing to hold.
std::string id3Tag(const Metadata& metadata, std::set<std::string>& leftOut);

/// Rewrites a whole FLAC or Ogg file. Returns 0, or an errno value after which the file is unusable.
int addTags(const File& file, const Metadata& metadata, std::set<std::string>& leftOut);

// Tags that claim to be UTF-8 and are not, as ffmpeg writes them when it converts a WAV file. TagLib drops them.

/// Adds those of a block of Vorbis comments.
void readMisencodedComments(std::string_view comments, Metadata& metadata);

/// Adds those of an MP4 file.
void readMisencodedAtoms(const File& file, Metadata& metadata);

/// The ID3v2 tag at the file's start, or nothing.
std::string leadingId3Tag(const File& file);

/// Makes those of an ID3v2 tag claim Latin-1. Returns whether there were any.
bool relabelMisencodedFrames(std::string& tag);

} // namespace spectrail
