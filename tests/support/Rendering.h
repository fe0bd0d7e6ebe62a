#pragma once

#include "app/audio/render/Render.h"
#include "tests/support/Scratch.h"

#include <QString>

#include <string>

namespace spectrail::test {

/// Renders "in.wav" of a folder of its own, on the CPU.
class Rendering {
public:
    Path operator/(const std::string& name) const { return folder_ / name; }

    RenderJob job(const Preset& preset, const std::string& output = "out.wav") const {
        return {.input = folder_ / "in.wav", .output = folder_ / output, .preset = preset, .overwrite = true};
    }

    RenderResult run(const RenderJob& job) {
        return render(job, compute_, [](double /*share*/) { return true; });
    }

    StereoBuffer audioOf(const RenderJob& job) {
        run(job);
        return readSound(job.output).audio;
    }

    /// All that the command line would say.
    QString warningsOf(const RenderJob& job) {
        const RenderResult result = run(job);
        QString text;
        for (const auto& warnings : {result.warnings, leftOutWarnings(result.leftOut)})
            for (const std::string& warning : warnings)
                text += QString::fromStdString(warning) + "\n";
        return text;
    }

private:
    Scratch folder_;
    Compute compute_{{BackendChoice::Cpu, 1}};
};

} // namespace spectrail::test
