#include "report/markup.hpp"

#include <fmt/core.h>

#include <array>
#include <vector>

#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

std::vector<std::string_view> letters_of(std::string_view utf8) {
    std::vector<std::string_view> letters;
    for (std::size_t start = 0, end = 0; start < utf8.size(); start = end) {
        for (++end; end < utf8.size() && (utf8[end] & 0xC0) == 0x80;) ++end;
        letters.push_back(utf8.substr(start, end - start));
    }
    return letters;
}

/// In units of the font size.
double letter_width(std::string_view letter) {
    static constexpr std::array<short, 95> thousandths_from_space = {
        278,  278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
        556,  556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
        1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
        667,  778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
        333,  556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
        556,  556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584};
    const auto first = static_cast<unsigned char>(letter.front());
    if (first >= ' ' && first <= '~') return thousandths_from_space[first - ' '] / 1000.0;
    if (letter == "°" || letter == "²" || letter == "³" || letter == "·") return 0.35;
    const bool full_width = first >= 0xE3 || letter == "…" || letter == "—";
    return full_width ? 1.0 : 0.59;
}

}  // namespace

std::string escaped(std::string_view text) {
    std::string safe;
    for (const char letter : printable(text)) {
        switch (letter) {
            case '&':
                safe += "&amp;";
                break;
            case '<':
                safe += "&lt;";
                break;
            case '>':
                safe += "&gt;";
                break;
            case '"':
                safe += "&quot;";
                break;
            case '\'':
                safe += "&#39;";
                break;
            default:
                safe += letter;
        }
    }
    return safe;
}

std::string element(std::string_view tag, std::string_view text) {
    if (text.empty()) return "";
    std::string safe = escaped(text);
    for (std::size_t at = 0; (at = safe.find(" %", at)) != std::string::npos;) {
        safe.replace(at, 1, "&nbsp;");  // A per cent sign never starts a line.
    }
    return fmt::format("<{}>{}</{}>\n", tag, safe, tag.substr(0, tag.find(' ')));
}

double text_width(std::string_view text, double size) {
    const std::string shown = printable(text);
    double width = 0.0;
    for (const std::string_view letter : letters_of(shown)) width += letter_width(letter);
    return width * size;
}

std::string shortened(std::string_view text, double size, double width) {
    std::string shown = printable(text);
    if (text_width(shown, size) <= width) return shown;
    // Names in a list tend to differ at their ends, and labels end with their units.
    const std::vector<std::string_view> letters = letters_of(shown);
    std::string head;
    std::string tail;
    double room = width / size - letter_width("…");
    for (std::size_t i = 0; i < letters.size(); ++i) {
        const bool at_head = i % 2 == 0;
        const std::string_view letter = letters[at_head ? i / 2 : letters.size() - 1 - i / 2];
        room -= letter_width(letter);
        if (room < 0.0) break;
        if (at_head) {
            head += letter;
        } else {
            tail.insert(0, letter);
        }
    }
    return head + "…" + tail;
}

}  // namespace sparcap::tool
