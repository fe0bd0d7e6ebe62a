#pragma once

#include "app/plugin/HostParameters.h"
#include "engine/base/Buffers.h"

#include <cstdint>
#include <memory>
#include <string>

namespace spectrail::test {

/// One instance of the LV2 bundle, activated. It knows the ports by number, as a saved project may.
class Lv2Host {
public:
    explicit Lv2Host(double sampleRate = 48'000, const char* binary = SPECTRAIL_LV2, bool active = true);
    ~Lv2Host();

    void reactivate();
    void set(int id, float value);
    void process(ConstStereoView input, StereoView output);

    /// These two arrive with the next block.
    void sendNote(int frame, int number);
    void sendTransport(float tempoBpm, std::int64_t bar, float beatInBar);

    std::string save();
    /// Also sets the ports to the values that were saved with it.
    void restore(const std::string& bytes);

    /// Returns the editor's X11 window.
    std::uint32_t openEditor();
    void idleEditor();
    void closeEditor();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace spectrail::test
