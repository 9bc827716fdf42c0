#include "report/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "io/encoding.hpp"

namespace sparcap::tool {
namespace {

std::size_t width_of(const std::string& text) {
    const auto starts_a_letter = [](char byte) { return (byte & 0xC0) != 0x80; };
    return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_a_letter));
}

/// The code point of a character that would reorder the text after it, or else 0.
unsigned direction_control(std::string_view bytes) {
    if (bytes.size() < 3 || bytes[0] != '\xE2') return 0;
    const unsigned code = 0x2000U | (bytes[1] & 0x3FU) << 6U | (bytes[2] & 0x3FU);
    return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ? code : 0;
}

}  // namespace

std::string printable(std::string_view text) {
    const std::string utf8 = to_utf8(text);
    text = utf8;
    std::string safe;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
        if (byte < 0x20 || byte == 0x7F) {
            safe += fmt::format("\\x{:02x}", byte);
        } else if (byte == 0xC2 && next >= 0x80 && next < 0xA0) {  // The C1 controls in UTF-8.
            safe += fmt::format("\\x{:02x}", next);
            ++i;
        } else if (const unsigned code = direction_control(text.substr(i, 3)); code != 0) {
            safe += fmt::format("\\u{:04x}", code);
            i += 2;
        } else {
            safe += text[i];
        }
    }
    return safe;
}

std::string rounded(double value, int digits) {
    if (std::isnan(value)) return "-";
    const double size = std::fabs(value);
    if (size >= std::pow(10.0, digits - 1) && size < 1e9) return fmt::format("{:.0f}", value);
    if (size > 0.0 && size < 1e-3) return fmt::format("{:.{}e}", value, digits - 1);
    return fmt::format("{:.{}g}", value + 0.0, digits);
}

std::string duration_text(double seconds) {
    constexpr double hour = 3600.0;
    constexpr double year = 8766.0 * hour;
    if (seconds < hour) return rounded(seconds) + " s";
    return seconds < year ? rounded(seconds / hour) + " h" : rounded(seconds / year) + " years";
}

void print_line(std::string_view text) { fmt::print("{}\n", printable(text)); }

void print_warnings(const std::vector<std::string>& warnings) {
    std::fflush(stdout);
    for (const std::string& text : warnings) {
        fmt::print(stderr, "sparcap: warning: {}\n", printable(text));
    }
}

TextTable::TextTable(std::vector<std::string> header, std::size_t text_columns)
    : text_columns_(text_columns) {
    add(std::move(header));
}

void TextTable::add(std::vector<std::string> row) {
    for (std::string& cell : row) cell = printable(cell);
    if (!rows_.empty()) row.resize(rows_.front().size());
    rows_.push_back(std::move(row));
}

void TextTable::print() const {
    std::vector<std::string> lines(rows_.size());
    for (std::size_t column = 0; column < rows_.front().size(); ++column) {
        std::size_t width = 0;
        for (std::size_t row = 1; row < rows_.size(); ++row) {
            width = std::max(width, width_of(rows_[row][column]));
        }
        if (width == 0) continue;
        width = std::max(width, width_of(rows_.front()[column]));
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const std::string& cell = rows_[row][column];
            const std::string padding(width - width_of(cell), ' ');
            lines[row] += (column < text_columns_ ? cell + padding : padding + cell) + "  ";
        }
    }
    for (const std::string& line : lines) {
        fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

void show_progress(std::string_view text) {
    if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "\r\033[K{}", printable(text));
}

}  // namespace sparcap::tool
