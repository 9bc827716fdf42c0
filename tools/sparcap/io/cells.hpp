#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/line_reader.hpp"

namespace sparcap::tool {

/// The most columns of any file, text or binary.
constexpr std::size_t most_columns = 20000;

/// Separators that are not one literal character.
constexpr char runs_of_blanks = ' ';
constexpr char no_separator = '\r';

using Cells = std::vector<std::string_view>;

/// Splits a record into trimmed cells without their outer quotes. It stops one past most_columns.
/// Between runs of blanks, text in brackets is one cell: "(kN m)".
void split_cells(std::string_view record, char separator, Cells& cells);

/// A cell as text to keep: doubled quotes made single and line breaks made spaces.
std::string cell_text(std::string_view cell);

/// The next line, joined in `joined` with those that a quoted cell runs on into.
bool next_record(LineReader& lines, std::string& joined, std::string_view& record);

/// Has nothing but blanks and separators.
inline bool is_empty_record(std::string_view record) {
    for (const char letter : record) {
        if (letter != ' ' && letter != '\t' && letter != ',' && letter != ';' && letter != '|')
            return false;
    }
    return true;
}

/// Starts with '#', and is not data such as "#N/A" or "#3".
bool is_comment(std::string_view record);

enum class CellKind : std::uint8_t { missing, value, text };

/// A value is a number in any style, or a timestamp.
CellKind kind_of(std::string_view cell);

}  // namespace sparcap::tool
