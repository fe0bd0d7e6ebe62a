#pragma once

// The kinds of flag that the commands share. A bad value throws UsageError.

#include "app/cli/Options.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>

namespace spectrail::cli {

inline constexpr double longestSeconds = 1e6;

/// Reads a number as the knobs do, so "2,5" and "2.5 s" work in any locale, and NaN does not.
template <class Target>
CLI::Option* addNumber(CLI::App& command, const Parameter& range, Target& target, const std::string& name) {
    const auto store = [range, &target](const std::string& text) {
        try {
            const double value = parseValue(range, text);
            if constexpr (std::is_integral_v<Target>)
                target = static_cast<Target>(value);
            else if constexpr (std::is_same_v<Target, std::optional<int>>)
                target = static_cast<int>(value);
            else
                target = value;
        } catch (const Error& error) {
            throw UsageError(error.what());
        }
    };
    return command.add_option_function<std::string>(std::string(range.key), store, std::string(range.help))
        ->type_name(name);
}

template <class Target, class Value>
CLI::Option* addChoice(CLI::App& command, const std::string& flag, Target& target,
                       const std::vector<std::pair<std::string, Value>>& choices, const std::string& help) {
    std::string names;
    for (const auto& choice : choices)
        names += (names.empty() ? "" : "|") + choice.first;
    const auto store = [=, &target](const std::string& text) {
        const auto found = std::ranges::find(choices, foldedWord(text), &std::pair<std::string, Value>::first);
        if (found == choices.end())
            throw UsageError(flag + " cannot be \"" + text + "\". It takes " + names + ".");
        target = found->second;
    };
    return command.add_option_function<std::string>(flag, store, help)->type_name(names);
}

/// One of `words`, or `another`.
inline CLI::Option* addWord(CLI::App& command, const std::string& flag, std::string& target,
                            const std::vector<std::string>& words, const std::string& another,
                            const std::string& help) {
    std::vector<std::pair<std::string, std::string>> choices;
    choices.reserve(words.size() + 1);
    for (const std::string& word : words)
        choices.emplace_back(word, word);
    choices.emplace_back(another, another);
    return addChoice(command, flag, target, choices, help);
}

/// A flag that has one value each time, and may be given again.
inline void addRepeatable(CLI::App& command, const std::string& flag, std::vector<std::string>& values,
                          const std::string& name, const std::string& help) {
    command.add_option(flag, values, help)->type_name(name)->allow_extra_args(false)->take_all();
}

/// The same for values that `parse` reads.
template <class Value>
void addParsed(CLI::App& command, const std::string& flag, std::vector<Value>& values, Value (*parse)(std::string_view),
               const std::string& name, const std::string& help) {
    const auto store = [=, &values](const std::vector<std::string>& texts) {
        for (const std::string& text : texts)
            asUsage(flag + ": ", [&] { values.push_back(parse(text)); });
    };
    command.add_option_function<std::vector<std::string>>(flag, store, help)
        ->type_name(name)
        ->allow_extra_args(false)
        ->take_all();
}

inline Parameter wholeNumber(std::string_view flag, double min, double max, std::string_view help,
                             std::string_view unit = "") {
    return {.key = flag, .kind = Parameter::Kind::Whole, .min = min, .max = max, .unit = unit, .help = help};
}

inline Parameter secondsFrom(std::string_view flag, double min, std::string_view help) {
    return {.key = flag, .min = min, .max = longestSeconds, .unit = "s", .help = help};
}

CLI::Option* addPath(CLI::App& command, const std::string& name, auto& target, const std::string& help) {
    return command.add_option_function<std::string>(
        name, [&target](const std::string& text) { target = Path(text); }, help);
}

void addLiveOptions(CLI::App& command, LiveOptions& live);

} // namespace spectrail::cli
