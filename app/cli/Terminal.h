#pragma once

// Results go to standard output, and messages and progress to standard error.

#include "app/presets/core/Json.h"

#include <chrono>
#include <string>
#include <vector>

namespace spectrail::cli {

/// "spectrail-cli: <label>: <text>". Control characters in `text` are not passed on to the terminal.
void say(const std::string& label, const std::string& text);
void warn(const std::vector<std::string>& warnings);

void printLine(const std::string& text);
void printJson(const Json& json);

/// Rows in aligned columns; the first is the heading.
void printTable(const std::vector<std::vector<std::string>>& rows);

/// One line that is rewritten in place, on a terminal only, and wiped at the end.
class ProgressLine {
public:
    ProgressLine() = default;
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void show(const std::string& text);

private:
    std::chrono::steady_clock::time_point nextUpdate_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
};

} // namespace spectrail::cli
