#include "app/audio/files/LayoutMarks.h"

#include "app/audio/metadata/Chunks.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {
namespace {

// The upper half of a layout's tag. The lower half counts its channels.
constexpr std::int64_t describedTag = 0;
constexpr std::int64_t maskTag = 1;
constexpr std::int64_t fumaTag = 107;
constexpr std::int64_t ambixTag = 190;
constexpr std::int64_t n3dTag = 191;

/// A channel's label, by Apple's names. Up to 18, it is one more than the bit of a channel mask.
namespace apple {
enum : int {
    L = 1,
    R,
    C,
    Lf,
    Ls,
    Rs,
    Lc,
    Rc,
    Cs,
    Vhl = 13,
    Vhr = 15,
    Rls = 33,
    Rrs,
    Ltm = 49,
    Rtm = 51,
    Ltr,
    Rtr = 54
};
} // namespace apple

/// Of the tags for three speakers or more, those that music and film use.
std::vector<std::int64_t> labelsOfTag(std::int64_t tag) {
    using namespace apple;
    // clang-format off
    static const std::map<std::int64_t, std::vector<std::int64_t>> known{
        {108, {L, R, Ls, Rs}}, {109, {L, R, Rls, Rrs, C}}, {110, {L, R, Rls, Rrs, C, Cs}}, {113, {L, R, C}},
        {114, {C, L, R}}, {115, {L, R, C, Cs}}, {116, {C, L, R, Cs}}, {117, {L, R, C, Ls, Rs}},
        {118, {L, R, Ls, Rs, C}}, {119, {L, C, R, Ls, Rs}}, {120, {C, L, R, Ls, Rs}}, {121, {L, R, C, Lf, Ls, Rs}},
        {122, {L, R, Ls, Rs, C, Lf}}, {123, {L, C, R, Ls, Rs, Lf}}, {124, {C, L, R, Ls, Rs, Lf}},
        {125, {L, R, C, Lf, Ls, Rs, Cs}}, {126, {L, R, C, Lf, Ls, Rs, Lc, Rc}}, {127, {C, Lc, Rc, L, R, Ls, Rs, Lf}},
        {128, {L, R, C, Lf, Ls, Rs, Rls, Rrs}}, {129, {L, R, Ls, Rs, C, Lf, Lc, Rc}}, {131, {L, R, Cs}},
        {132, {L, R, Ls, Rs}}, {133, {L, R, Lf}}, {134, {L, R, Lf, Cs}}, {135, {L, R, Lf, Ls, Rs}},
        {136, {L, R, C, Lf}}, {137, {L, R, C, Lf, Cs}}, {138, {L, R, Ls, Rs, Lf}}, {139, {L, R, Ls, Rs, C, Cs}},
        {140, {L, R, Ls, Rs, C, Rls, Rrs}}, {141, {C, L, R, Ls, Rs, Cs}}, {142, {C, L, R, Ls, Rs, Cs, Lf}},
        {143, {C, L, R, Ls, Rs, Rls, Rrs}}, {144, {C, L, R, Ls, Rs, Rls, Rrs, Cs}}, {148, {L, R, Ls, Rs, C, Lc, Rc}},
        {150, {L, C, R}}, {151, {L, C, R, Cs}}, {152, {L, C, R, Lf}}, {153, {L, R, Cs, Lf}},
        {154, {L, C, R, Cs, Lf}}, {155, {L, C, R, Ls, Rs, Cs}}, {156, {L, C, R, Ls, Rs, Rls, Rrs}},
        {157, {L, C, R, Ls, Rs, Lf, Cs}}, {160, {L, C, R, Ls, Rs, Lf, Rls, Rrs}},
        {161, {L, C, R, Ls, Rs, Lf, Lc, Rc}}, {168, {C, L, R, Lf}}, {169, {C, L, R, Cs, Lf}},
        {177, {Lc, C, Rc, L, R, Ls, Rs, Lf}}, {182, {C, L, R, Ls, Rs, Lf, Cs}},
        {183, {C, L, R, Ls, Rs, Rls, Rrs, Lf}}, {184, {C, L, R, Ls, Rs, Lf, Vhl, Vhr}}, {185, {L, R, Rls, Rrs}},
        {186, {L, R, C, Rls, Rrs}}, {187, {L, R, C, Lf, Rls, Rrs}}, {188, {L, R, C, Lf, Cs, Ls, Rs}},
        {189, {L, R, C, Lf, Rls, Rrs, Ls, Rs}}, {192, {L, R, C, Lf, Ls, Rs, Rls, Rrs, Vhl, Vhr, Ltr, Rtr}},
        {194, {L, R, C, Lf, Ls, Rs, Ltm, Rtm}}, {195, {L, R, C, Lf, Ls, Rs, Vhl, Vhr, Ltr, Rtr}},
        {196, {L, R, C, Lf, Ls, Rs, Rls, Rrs, Ltm, Rtm}}, {197, {L, R, Cs, C}}, {198, {L, R, Ls, Rs, Cs, C}},
        {199, {L, R, Ls, Rs, Cs, C, Lf}}, {200, {L, C, R, Ls, Cs, Rs, Lf}}, {201, {L, R, Ls, Rs, Rls, Rrs, C, Lf}},
        {202, {L, R, Rls, Rrs, Ls, Rs, C, Lf, Vhl, Vhr, Ltr, Rtr}},
    };
    // clang-format on
    return known.contains(tag) ? known.at(tag) : std::vector<std::int64_t>();
}

std::vector<std::int64_t> describedLabels(std::string_view body) {
    constexpr std::size_t descriptionBytes = 20;
    const std::int64_t count = bigNumberIn(body, 8, 4);
    std::vector<std::int64_t> labels;
    for (std::size_t at = 12; std::ssize(labels) < count && at < body.size(); at += descriptionBytes)
        labels.push_back(bigNumberIn(body, at, 4));
    return labels;
}

std::optional<Layout> layoutOfLabels(const std::vector<std::int64_t>& labels, int channels) {
    constexpr std::int64_t fumaW = 200;
    constexpr std::int64_t firstAcn = 2 << 16;
    if (std::ssize(labels) != channels)
        return std::nullopt;
    if (labels.front() == fumaW || labels.front() == firstAcn)
        return labels.front() == fumaW ? Layout::fuma(channels) : Layout::ambix(channels);
    using namespace apple;
    using namespace speaker;
    // A mask has no middle pair in the ceiling, so that counts as the front one.
    std::map<std::int64_t, int> speakers{{Rls, BackLeft},      {Rrs, BackRight},   {Ltm, TopFrontLeft},
                                         {Rtm, TopFrontRight}, {Ltr, TopBackLeft}, {Rtr, TopBackRight}};
    if (std::ranges::count(labels, Rls) > 0)
        speakers.insert({{Ls, SideLeft}, {Rs, SideRight}});
    for (int bit = 0; bit < Count; ++bit)
        speakers.try_emplace(bit + 1, bit);
    Layout layout{.channels = {}};
    for (const std::int64_t label : labels) {
        if (!speakers.contains(label))
            return std::nullopt;
        layout.channels.push_back(speakers.at(label));
    }
    return layout;
}

} // namespace

std::optional<Layout> readCoreAudioLayout(std::string_view body, int channels) {
    switch (const std::int64_t tag = bigNumberIn(body, 0, 2)) {
    case describedTag:
        return layoutOfLabels(describedLabels(body), channels);
    case maskTag: {
        const Layout layout = Layout::ofMask(bigNumberIn(body, 4, 4));
        return layout.count() == channels ? std::optional(layout) : std::nullopt;
    }
    case fumaTag:
        return Layout::fuma(channels);
    case ambixTag:
        return Layout::ambix(channels);
    case n3dTag: {
        const std::optional<Layout> layout = Layout::ambix(channels);
        return layout ? std::optional(Layout{Layout::Kind::N3d, layout->channels}) : std::nullopt;
    }
    default:
        return layoutOfLabels(labelsOfTag(tag), channels);
    }
}

std::string coreAudioLayoutOf(const Layout& layout) {
    return bigBytesOf(layout.isAmbisonic() ? ambixTag << 16 | layout.count() : maskTag << 16, 4) +
           bigBytesOf(layout.mask(), 4) + bytesOf(0, 4);
}

} // namespace spectrail
