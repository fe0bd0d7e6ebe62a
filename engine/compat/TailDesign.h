#pragma once

#include "engine/compat/Backend.h"
#include "engine/tail/VoiceDesign.h"

namespace spectrail {

/// VoiceDesigner as releases had it.
class TailDesigner : public VoiceDesigner {
public:
    using VoiceDesigner::VoiceDesigner;

    TailVoice design(const VoiceParameters& voice);
};

} // namespace spectrail
