#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace spectrail {

struct Category {
    std::string_view name;
    std::vector<std::string_view> presets;
};

/// The categories of the factory presets, in the order in which to show them. Each preset is in exactly one.
std::span<const Category> factoryCategories();

} // namespace spectrail
