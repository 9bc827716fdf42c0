#pragma once
#include <string>
#include <string_view>

#include "io/number_word.hpp"

namespace sparcap::tool {

/// How a file writes its numbers.
struct NumberStyle {
    char decimal_mark = '.';
    bool grouped = false;  ///< The other mark is known to separate thousands.
};

/// The part of parse_number() for cells that parse_word() does not take.
bool parse_other_number(std::string_view cell, NumberStyle style, double& value);

/// Reads a whole trimmed cell, correctly rounded and whatever the locale. Takes Fortran's forms
/// (1D3, 1.2-105) too. An empty cell or a mark of a missing value is NaN. Returns false for text.
inline bool parse_number(std::string_view cell, NumberStyle style, double& value) {
    return parse_word(cell, style.decimal_mark, value) || parse_other_number(cell, style, value);
}

/// The end of a message on a cell that parse_number() refused: the cell, and what may help.
std::string why_not_a_number(std::string_view cell, NumberStyle style);

/// A cell in quotes, shortened and made printable, for messages.
std::string quoted_cell(std::string_view cell);

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

inline std::string_view trim(std::string_view text) {
    while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
    while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
    return text;
}

}  // namespace sparcap::tool
