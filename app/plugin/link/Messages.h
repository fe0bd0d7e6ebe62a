#pragma once

// What the plug-in and its editor tell each other. Both come from one build, so nothing here has a version.
// Every message has a "type":
//
//   to the editor    state     generation, values, match-levels, dry-lock: all that it shows, anew. Its decks are the
//                              last pair of steps, after those that undo leads back to. With keeps-history, the first
//                              pair is what the editor shows already.
//                    changes   values that the host has set, and edits: how many edits had arrived by then
//                    status    the members of ui::ReverbStatus, and notice
//                    readings  peaks, columns, and the values in force
//   to the plug-in   edit      an Edit
//                    gesture   id, held
//                    look      deck and voice, for the readings

#include "app/plugin/Instance.h"
#include "app/presets/core/Json.h"

namespace spectrail::plugin {

/// Marks the voice ids that the plug-in gave out, so that they cannot collide with the editor's.
inline constexpr VoiceId pluginVoiceMark = VoiceId{1} << 62;

/// With its voice ids, which keep a tail ringing through an edit. The decoders throw for what is malformed.
Json encodeDeck(const Preset& preset);
Preset decodeDeck(const Json& json);

Json encodeEdit(const Edit& edit);
Edit decodeEdit(const Json& json);

} // namespace spectrail::plugin
