#pragma once

#include "engine/base/Buffers.h"

#include <functional>
#include <set>
#include <string>
#include <vector>

namespace spectrail {

// iXML is the metadata that field recorders put into WAV files. Each `ixml` here is a result of wellFormedIxml. An edit
// keeps the document's comments and white space, and leaves an empty text alone.

/// The track list's name in Metadata::leftOut.
inline constexpr const char* trackListName = "the track list";

/// The chunk as UTF-8. A bare "&" or "<" in text, as recorders write them, is escaped. Empty if it is beyond repair.
std::string wellFormedIxml(std::string_view bytes);

struct IxmlTrack {
    std::string name = {};
    std::string function = {};
};

/// Returns one track for each channel of the file. It is empty where the document lists none.
std::vector<IxmlTrack> tracksInIxml(const std::string& ixml, int channels);

/// Adds a track list to a document that has none. An empty `ixml` becomes a new document.
void addIxmlTracks(std::string& ixml, const std::vector<IxmlTrack>& tracks);

/// Removes the input's unique ids, the elements that describe its tracks and loudness, and if `positionsMove` its sync
/// points.
void dropStaleIxml(std::string& ixml, bool positionsMove, std::set<std::string>& leftOut);

/// Passes each count of samples since midnight through `move`.
void moveIxmlTimestamps(std::string& ixml, const std::function<Position(Position)>& move);

/// Passes the text of each element of that name through `edit`.
void editIxmlText(std::string& ixml, std::string_view name, const std::function<std::string(const std::string&)>& edit);

} // namespace spectrail
