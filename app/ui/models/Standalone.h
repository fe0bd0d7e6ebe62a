#pragma once

#include "app/ui/models/AudioSetup.h"
#include "app/ui/models/Batcher.h"
#include "app/ui/models/LaneEditor.h"
#include "app/ui/models/Projects.h"
#include "app/ui/models/SessionReverb.h"
#include "app/ui/models/Speed.h"

#include <memory>

namespace spectrail::ui {

/// What the app has and the plug-in's editor lacks: a device of its own, a source, a timeline, and ways to get sound
/// out.
struct Standalone {
    Standalone(const Drivers& drivers, Document& document, Notices& notices);

    /// Updates each part. Returns whether any of them is busy, so that the window has to go on updating.
    bool tick();

    /// Exports run at a low priority, and must not block live voices while they plan their transforms.
    std::shared_ptr<void> plannerThread = Compute::startPlannerThread();
    SessionReverb reverb;
    Speed speed;
    Transport transport;
    LaneWriter writer;
    Lanes lanes;
    LaneEditor laneEditor;
    Takes takes;
    Exporter exporter;
    Batcher batcher;
    Projects projects;
    AudioSetup setup;
};

} // namespace spectrail::ui
