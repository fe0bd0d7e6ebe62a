#include "app/cli/Terminal.h"

#include "app/presets/core/Unicode.h"
#include "app/system/Streams.h"

#include <algorithm>
#include <iostream>

namespace spectrail::cli {
namespace {

const char* wipeLine() {
    return standardErrorIsTerminal() ? "\r\x1b[K" : "";
}

std::string harmless(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
    return text;
}

} // namespace

void say(const std::string& label, const std::string& text) {
    std::cerr << wipeLine() << "spectrail-cli: " << label << ": " << harmless(text) << '\n';
}

void warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings)
        say("warning", warning);
}

void printLine(const std::string& text) {
    std::cout << harmless(text) << std::endl;
}

void printJson(const Json& json) {
    std::cout << indentedText(json) << std::flush;
}

void printTable(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows)
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], characterCount(row[column]));
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column)
            line += row[column] + std::string(widths[column] + 2 - characterCount(row[column]), ' ');
        printLine(line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

ProgressLine::~ProgressLine() {
    std::cerr << wipeLine();
}

void ProgressLine::show(const std::string& text) {
    const auto now = std::chrono::steady_clock::now();
    if (now < nextUpdate_ || !standardErrorIsTerminal())
        return;
    nextUpdate_ = now + std::chrono::milliseconds(100);
    std::cerr << wipeLine() << harmless(text) << std::flush;
}

} // namespace spectrail::cli
