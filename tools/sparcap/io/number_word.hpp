#pragma once
// The usual numbers of a load file, read a word at a time. A loop over their letters would be
// mispredicted wherever the sign or the decimal mark moves from row to row.
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "io/little_endian.hpp"

namespace sparcap::tool {

constexpr std::ptrdiff_t most_exact_power = 22;

/// digits * 10^exponent, for digits up to 2^53. Both factors are exact doubles, so that one
/// operation rounds correctly (Clinger, 1990). Returns false if the power is not exact.
inline bool scale_exactly(std::size_t minus, std::uint64_t digits, std::ptrdiff_t exponent,
                          double& value) {
    static constexpr std::array<double, most_exact_power + 1> powers = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    static constexpr std::array<double, 2> signs = {1.0, -1.0};
    if (exponent < -most_exact_power || exponent > most_exact_power) return false;
    const double whole = signs[minus] * static_cast<double>(static_cast<std::int64_t>(digits));
    value = exponent > 0 ? whole * powers[exponent] : whole / powers[-exponent];
    return true;
}

/// Takes an exponent like E+01 off the end of `cell`, if it has one.
inline std::ptrdiff_t take_exponent(std::string_view& cell) {
    const char* const tail = cell.data() + cell.size() - 4;
    if ((tail[0] | 0x20) != 'e') return 0;
    const int sign = ',' - tail[1];  // It lies between + and -.
    const auto tens = static_cast<unsigned>(tail[2] - '0');
    const auto ones = static_cast<unsigned>(tail[3] - '0');
    if (sign * sign != 1 || tens > 9 || ones > 9) return 0;
    cell.remove_suffix(4);
    return std::ptrdiff_t{sign} * (10 * tens + ones);
}

/// Reads 4 to 8 letters that are digits but for one decimal mark, with or without a minus sign
/// and an exponent of two digits. Returns false for all else.
[[gnu::always_inline]] inline bool parse_word(std::string_view cell, char decimal_mark,
                                              double& value) {
    if (cell.size() < 4) return false;
    const std::size_t minus = cell.front() == '-' ? 1 : 0;
    std::ptrdiff_t exponent = take_exponent(cell);
    const std::size_t size = cell.size() - minus;
    if (size < 4 || size > 8) return false;
    const auto four_at = [&](std::size_t at) -> std::uint64_t {
        return load_little_endian<std::uint32_t>(cell.data() + at) ^ 0x30303030U;
    };
    // The last letter is in the top byte, and zeros lead.
    std::uint64_t word = four_at(minus) << 8 * (8 - size) | four_at(cell.size() - 4) << 32;
    const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    if (others != 0) {
        const std::size_t decimals = static_cast<std::size_t>(__builtin_ctzll(others)) / 8 ^ 7;
        const bool is_mark = cell[cell.size() - 1 - decimals] == decimal_mark;
        if (!is_mark || (others & (others - 1)) != 0) return false;
        const std::uint64_t mark = others >> 7;
        word = (word & (mark - 1)) << 8 | (word & -mark << 8);
        exponent -= static_cast<std::ptrdiff_t>(decimals);
    }
    // Digits to pairs, to fours, to all eight.
    word = (word * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF;
    word = (word * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF;
    return scale_exactly(minus, word * (10000ULL << 32 | 1) >> 32, exponent, value);
}

}  // namespace sparcap::tool
