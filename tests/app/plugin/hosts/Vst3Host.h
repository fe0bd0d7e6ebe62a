#pragma once

#include "engine/base/Buffers.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace spectrail::test {

/// One instance of the VST3 bundle at 48 kHz, activated.
class Vst3Host {
public:
    Vst3Host();
    ~Vst3Host();

    /// With no right channel, the input is a mono bus.
    void process(ConstStereoView input, StereoView output);

    std::uint32_t tailFrames();
    std::uint32_t latencyFrames();

    /// "id title unit" of each parameter.
    std::vector<std::string> parameters();
    double valueAt(int id, double normalized);
    /// Tells the controller alone.
    void set(int id, double normalized);

    std::string save();
    void restore(const std::string& bytes);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace spectrail::test
