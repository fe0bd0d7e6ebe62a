#pragma once

#include "engine/base/Buffers.h"
#include "tests/app/plugin/hosts/Song.h"

#include <memory>
#include <string>
#include <vector>

namespace spectrail::test {

/// One instance of the CLAP at 48 kHz, activated. Each point of the song's curves is a step.
class ClapHost {
public:
    ClapHost();
    ~ClapHost();

    void reactivate();
    void process(ConstStereoView input, StereoView output);

    /// "id name default" of each parameter.
    std::vector<std::string> parameters();
    std::string textOf(int id, double value);
    double valueIn(int id, const char* text);
    double value(int id);
    /// With no sound.
    void set(int id, double value);

    std::string save();
    void restore(const std::string& bytes);

    Song song;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace spectrail::test
