#include "io/number_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <limits>

#include "io/encoding.hpp"
#include "io/names.hpp"
#include "io/number_word.hpp"

namespace sparcap::tool {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

const char* add_digits(const char* at, const char* end, std::uint64_t& digits) {
    for (; at != end && is_digit(*at); ++at) digits = digits * 10 + (*at - '0');
    return at;
}

// Returns false unless the digits and the power of ten are both exact doubles.
bool parse_short_number(std::string_view cell, char decimal_mark, double& value) {
    constexpr std::size_t longest = 17;
    if (cell.empty() || cell.size() > longest) return false;
    const char* const end = cell.data() + cell.size();
    const std::size_t minus = cell.front() == '-' ? 1 : 0;
    const char* const first = cell.data() + minus;
    std::uint64_t digits = 0;
    const char* at = add_digits(first, end, digits);
    if (at == first) return false;
    std::ptrdiff_t exponent = 0;
    if (at != end && *at == decimal_mark) {
        const char* const fraction = at + 1;
        at = add_digits(fraction, end, digits);
        exponent = fraction - at;
    }
    if (at != end) {
        if (end - at < 3 || (*at != 'e' && *at != 'E') || (at[1] != '+' && at[1] != '-')) {
            return false;
        }
        std::uint64_t written = 0;
        if (add_digits(at + 2, end, written) != end || written > 99) return false;
        exponent += (at[1] == '-' ? -1 : 1) * static_cast<std::ptrdiff_t>(written);
    }
    return digits <= std::uint64_t{1} << 53 && scale_exactly(minus, digits, exponent, value);
}

[[gnu::noinline]] bool parse_plain_number(std::string_view text, double& value) {
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (stop != end || error == std::errc::invalid_argument) return false;
    if (error == std::errc::result_out_of_range) {
        const bool tiny = text.find('-', 1) != std::string_view::npos ||
                          (text.find_first_of("eE") == std::string_view::npos &&
                           text.find('.') < text.find_first_of("123456789"));
        value = (tiny ? 0.0 : infinity) * (text.front() == '-' ? -1.0 : 1.0);
    }
    return true;
}

bool marks_missing_value(std::string_view lower) {
    constexpr std::array<std::string_view, 15> marks = {
        "na",   "n/a",  "#n/a", "#na",    "#nv",     "#n/d",    "#n/b",    "#i/t",
        "<na>", "null", "none", "1.#ind", "-1.#ind", "1.#qnan", "-1.#qnan"};
    // A spreadsheet's other errors, such as #DIV/0! or #NAME?, have this form in every language.
    if (lower.size() > 3 && lower.front() == '#' && (lower.back() == '!' || lower.back() == '?') &&
        lower.find(' ') == std::string_view::npos) {
        return true;
    }
    return lower.find_first_not_of('*') == std::string_view::npos ||
           std::find(marks.begin(), marks.end(), lower) != marks.end();
}

// Removes `mark` where it parts an integer into proper thousands, as in 12,345,678.
void remove_grouping(std::string& text, char mark) {
    const std::size_t first = text.find_first_not_of('-');
    const std::size_t stop = text.find_first_not_of("0123456789", first);
    if (stop == std::string::npos || stop == first || stop - first > 3 || text[first] == '0')
        return;
    std::string joined = text.substr(0, stop);
    std::size_t at = stop;
    for (; at < text.size() && text[at] == mark; at += 4) {
        if (std::min(text.find_first_not_of("0123456789", at + 1), text.size()) != at + 4) return;
        joined += text.substr(at + 1, 3);
    }
    text = joined + text.substr(at);
}

[[gnu::noinline]] bool parse_unusual_number(std::string_view cell, NumberStyle style,
                                            double& value) {
    constexpr std::size_t longest = 400;  // The largest double in full has 309 digits.
    if (cell.size() > longest) return false;
    std::string text = lower_case(trim(plain_forms(cell)));
    if (marks_missing_value(text)) {
        value = std::numeric_limits<double>::quiet_NaN();
        return true;
    }
    if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.erase(0, 1);

    const char other_mark = style.decimal_mark == '.' ? ',' : '.';
    if (style.grouped) remove_grouping(text, other_mark);
    remove_grouping(text, ' ');
    remove_grouping(text, '\'');
    if (text.find(other_mark) != std::string::npos) return false;
    std::replace(text.begin(), text.end(), ',', '.');

    std::replace(text.begin(), text.end(), 'd', 'e');
    // Fortran drops the letter to make room for a third digit of exponent.
    const std::size_t sign = text.find_last_of("+-");
    if (sign != std::string::npos && sign + 4 == text.size() && text.find('.') < sign &&
        is_digit(text[sign - 1])) {
        text.insert(sign, "e");
    }
    return parse_plain_number(text, value);
}

}  // namespace

bool parse_other_number(std::string_view cell, NumberStyle style, double& value) {
    return parse_short_number(cell, style.decimal_mark, value) ||
           (style.decimal_mark == '.' && parse_plain_number(cell, value)) ||
           parse_unusual_number(cell, style, value);
}

std::string why_not_a_number(std::string_view cell, NumberStyle style) {
    const bool point = style.decimal_mark == '.';
    std::string why = quoted_cell(cell) + " is not a number";
    if (double value = 0; parse_number(cell, {point ? ',' : '.', true}, value) ||
                          parse_number(cell, {style.decimal_mark, true}, value)) {
        why += point ? " with a decimal point" : " with a decimal comma";
        why += "; give --decimal point or --decimal comma";
    }
    return why;
}

std::string quoted_cell(std::string_view cell) {
    std::size_t shown = std::min<std::size_t>(cell.size(), 40);
    while (shown > 0 && shown < cell.size() && (cell[shown] & 0xC0) == 0x80) --shown;
    std::string text(cell.substr(0, shown));
    std::replace_if(
        text.begin(), text.end(), [](unsigned char byte) { return byte < ' '; }, '?');
    return "'" + text + (shown < cell.size() ? "...'" : "'");
}

}  // namespace sparcap::tool
