#pragma once

// iXML is edited as text: recorders often write it ill-formed, and what is not touched should stay as it is.

#include "engine/base/Buffers.h"

#include <functional>
#include <set>
#include <string>

namespace spectrail {

bool isWholeIxml(const std::string& ixml);

/// Removes the elements that describe the input's tracks and loudness, and if `positionsMove` its sync points.
void dropStaleIxml(std::string& ixml, bool positionsMove, std::set<std::string>& leftOut);

/// Passes each count of samples since midnight through `move`.
void moveIxmlTimestamps(std::string& ixml, const std::function<Position(Position)>& move);

} // namespace spectrail
