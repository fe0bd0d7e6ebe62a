#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace spectrail {

namespace speaker {

/// In the order of the bits of a channel mask.
enum : int {
    FrontLeft,
    FrontRight,
    Centre,
    Lfe,
    BackLeft,
    BackRight,
    InnerLeft,
    InnerRight,
    BackCentre,
    SideLeft,
    SideRight,
    TopCentre,
    TopFrontLeft,
    TopFrontCentre,
    TopFrontRight,
    TopBackLeft,
    TopBackCentre,
    TopBackRight,
    Count
};

} // namespace speaker

/// What each channel of a file is. As constructed, it is stereo.
struct Layout {
    enum class Kind {
        Speakers,
        Ambix, ///< ambisonics at the levels of SN3D
        N3d,
        Fuma,
    };

    static constexpr int unnamed = -1;

    Kind kind = Kind::Speakers;
    /// In the file's order: a speaker, the number of a spherical harmonic (ACN), or `unnamed`.
    std::vector<int> channels = {speaker::FrontLeft, speaker::FrontRight};
    bool guessed = false; ///< from the count of channels alone

    static Layout ofMask(std::int64_t mask);
    /// What files of that many channels are if they do not say. Beyond 8 their channels are unnamed.
    static Layout usual(int count, bool inVorbisOrder);
    /// These give nothing if no such layout has that many channels.
    static std::optional<Layout> ambix(int count);
    static std::optional<Layout> fuma(int count);
    /// One of layoutNames.
    static std::optional<Layout> named(std::string_view name);

    int count() const { return static_cast<int>(channels.size()); }
    /// Channels travel two by two, as stereo. The last of an odd count has a silent one beside it.
    int pairs() const { return (count() + 1) / 2; }
    bool isAmbisonic() const { return kind != Kind::Speakers; }
    bool isStereo() const { return *this == Layout(); }
    std::int64_t mask() const;
    /// Returns the channel's index, or -1 if the layout lacks it. A single pair of surround speakers counts both as the
    /// back and as the side pair.
    int channelOf(int speakerOrHarmonic) const;
    /// Whether each channel is named, and the other has it too: in any order, and at any level.
    bool hasChannelsOf(const Layout& other) const;
    /// The gain of a channel, relative to the same channel in AmbiX.
    double weight(int channel) const;
    /// For a message: "5.1", "third-order AmbiX", "10 channels".
    std::string description() const;

    bool operator==(const Layout&) const = default;
};

/// The names that Layout::named accepts.
const std::vector<std::string>& layoutNames();

int orderOf(int harmonic);

} // namespace spectrail
