#include "../math/strict.hpp"

#include "sparcap/signal/units.hpp"

#include <cstdint>
#include <initializer_list>

namespace sparcap {
namespace {

// The powers of the base dimensions as digits of one number, so that a product adds them.
using Dimension = std::int64_t;
constexpr Dimension metre = 1;
constexpr Dimension second = metre << 8;
constexpr Dimension kilogram = second << 8;
constexpr Dimension radian = kilogram << 8;
constexpr Dimension ampere = radian << 8;
constexpr Dimension strain = ampere << 8;
constexpr Dimension newton = kilogram + metre - 2 * second;
constexpr Dimension pascal_unit = newton - 2 * metre;
constexpr Dimension watt = newton + metre - second;
constexpr double pi = 3.14159265358979323846;

struct Quantity {
    double factor = 0.0;  // To SI; 0 for a unit that is not understood.
    Dimension dimension = 0;
};

struct Symbol {
    char text[12];
    Quantity quantity;
    bool takes_prefix = false;
};

constexpr Symbol symbols[] = {
    {"m", {1, metre}, true},
    {"s", {1, second}, true},
    {"N", {1, newton}, true},
    {"Nm", {1, newton + metre}, true},
    {"Nmm", {1e-3, newton + metre}, true},
    {"Pa", {1, pascal_unit}, true},
    {"bar", {1e5, pascal_unit}, true},
    {"W", {1, watt}, true},
    {"Hz", {1, -second}, true},
    {"rad", {1, radian}, true},
    {"V", {1, watt - ampere}, true},
    {"A", {1, ampere}, true},
    {"strain", {1, strain}, true},
    {"ε", {1, strain}, true},
    {"microstrain", {1e-6, strain}},
    {"kg", {1, kilogram}},
    {"t", {1e3, kilogram}},
    {"g", {9.80665, metre - 2 * second}},  // In a load file, never the gram.
    {"sec", {1, second}},
    {"min", {60, second}},
    {"h", {3600, second}},
    {"deg", {pi / 180, radian}},
    {"degrees", {pi / 180, radian}},
    {"°", {pi / 180, radian}},
    {"rev", {2 * pi, radian}},
    {"rpm", {pi / 30, radian - second}},
    {"ft", {0.3048, metre}},
    {"in", {0.0254, metre}},
    {"lbf", {4.4482216152605, newton}},
    {"kip", {4448.2216152605, newton}},
    {"psi", {6894.757293168361, pascal_unit}},
    {"ksi", {6894757.293168361, pascal_unit}},
    {"%", {0.01, 0}},
    {"1", {1, 0}},
};

struct Prefix {
    char text[3];
    double factor;
};

constexpr Prefix prefixes[] = {{"", 1},     {"k", 1e3},  {"M", 1e6},  {"G", 1e9}, {"c", 1e-2},
                               {"m", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}, {"μ", 1e-6}};

char folded(char letter) noexcept {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// The text after `word`, or null if it does not start with it.
const char* after(const char* text, const char* word, bool any_case = false) noexcept {
    for (; *word != '\0'; ++text, ++word) {
        if (any_case ? folded(*text) != folded(*word) : *text != *word) return nullptr;
    }
    return text;
}

/// Reads the longest symbol, with its prefix, at `text`.
Quantity read_symbol(const char*& text, bool any_case) noexcept {
    Quantity best;
    const char* best_end = text;
    for (const Prefix& prefix : prefixes) {
        // Milli and mega differ only in case, so theirs is never forgiven.
        const char* rest = after(text, prefix.text, any_case && folded(prefix.text[0]) != 'm');
        if (rest == nullptr) continue;
        for (const Symbol& symbol : symbols) {
            // Nor is what follows them, but for "Mpa": "mpa" and "MM" may mean either.
            const bool capital = folded(symbol.text[0]) != symbol.text[0];
            const bool in_doubt = prefix.text[0] == 'm' || (prefix.text[0] == 'M' && !capital);
            const char* end = after(rest, symbol.text, any_case && !in_doubt);
            if (end == nullptr || end <= best_end || (rest != text && !symbol.takes_prefix))
                continue;
            best = {prefix.factor * symbol.quantity.factor, symbol.quantity.dimension};
            best_end = end;
        }
    }
    text = best_end;
    return best;
}

int read_power(const char*& text) noexcept {
    for (const int power : {2, 3}) {
        if (const char* rest = after(text, power == 2 ? "²" : "³")) {
            text = rest;
            return power;
        }
    }
    const char* digit = text;
    if (const char* rest = after(text, "^")) digit = rest;
    if (const char* rest = after(text, "**")) digit = rest;
    const int sign = *digit == '-' ? -1 : 1;
    if (sign < 0) ++digit;
    if (*digit < '1' || *digit > '9') return 1;
    text = digit + 1;
    return sign * (*digit - '0');
}

/// Skips what stands between two factors. Returns false if nothing does.
bool read_separator(const char*& text, bool& dividing) noexcept {
    const char* const start = text;
    for (const char* before = nullptr; before != text;) {
        before = text;
        for (const char* mark : {" ", "-", "*", ".", "·", "⋅", "/"}) {
            const char* rest = after(text, mark);
            if (rest == nullptr) continue;
            text = rest;
            dividing = dividing || *mark == '/';
        }
    }
    return text != start;
}

Quantity parse(const char* text, bool any_case) noexcept {
    if (text[0] == '-' && text[1] == '\0') return {1, 0};
    constexpr int most_factors = 6;  // Keeps each power within its digit.
    Quantity unit{1, 0};
    bool dividing = false;
    for (int factors = 0; factors < most_factors; ++factors) {
        const Quantity symbol = read_symbol(text, any_case);
        if (symbol.factor == 0) break;
        const int power = dividing ? -read_power(text) : read_power(text);
        for (int i = 0; i < power; ++i) unit.factor *= symbol.factor;
        for (int i = 0; i > power; --i) unit.factor /= symbol.factor;
        unit.dimension += power * symbol.dimension;
        if (*text == '\0') return unit;
        if (!read_separator(text, dividing)) break;
    }
    return {};
}

Quantity parse(const char* text) noexcept {
    const Quantity exact = parse(text, false);
    return exact.factor != 0 ? exact : parse(text, true);
}

}  // namespace

double unit_factor(const char* from, const char* to) noexcept {
    if (from == nullptr || to == nullptr) return 0;
    const Quantity source = parse(from);
    const Quantity target = parse(to);
    if (source.factor != 0 && target.factor != 0) {
        return source.dimension == target.dimension ? source.factor / target.factor : 0;
    }
    const char* rest = after(from, to, true);
    return rest != nullptr && *rest == '\0' ? 1 : 0;
}

}  // namespace sparcap
