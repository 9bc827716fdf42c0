#include "io/encoding.hpp"

#include <algorithm>
#include <array>

#include "io/error.hpp"

namespace sparcap::tool {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

void append_character(char32_t code, std::string& utf8) {
    if (code < 0x80) {
        utf8 += static_cast<char>(code);
        return;
    }
    if (code > 0x10FFFF || is_surrogate(code)) code = replacement_character;
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    utf8 += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
    for (int i = following - 1; i >= 0; --i) {
        utf8 += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
    }
}

// Bytes in the UTF-8 character that `text` starts with; 0 if it starts with none.
std::size_t utf8_length(std::string_view text) {
    constexpr std::array<char32_t, 4> least = {0, 0x80, 0x800, 0x10000};
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return 1;
    const std::size_t following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    if (lead < 0xC0 || lead > 0xF4 || text.size() <= following) return 0;
    char32_t code = lead & (0x3FU >> following);
    for (const char byte : text.substr(1, following)) {
        if ((byte & 0xC0) != 0x80) return 0;
        code = code << 6 | (byte & 0x3F);
    }
    return code < least[following] || code > 0x10FFFF || is_surrogate(code) ? 0 : following + 1;
}

void refuse_known_formats(std::string_view start, const std::string& path) {
    constexpr std::array<std::array<std::string_view, 2>, 8> formats = {{
        {"PK\x03\x04", "a spreadsheet or a zip archive; save it as CSV, or unpack it"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"},
        {"\x1F\x8B", "compressed with gzip; unpack it, or pipe it in with zcat and '-'"},
        {"\x89HDF", "an HDF5 file, which is not supported; export it as CSV"},
        {"MATLAB 5.0", "a MATLAB file, which is not supported; export it as CSV"},
        {"MATLAB 7.3", "a MATLAB file, which is not supported; export it as CSV"},
        {"PAR1\x15", "a Parquet file, which is not supported; export it as CSV"},
        {"TDSm", "a TDMS file, which is not supported; export it as CSV"},
    }};
    for (const auto& [magic, what] : formats) {
        if (start.substr(0, magic.size()) == magic) fail("{}: is {}", path, what);
    }
}

}  // namespace

Encoding detect_encoding(std::string_view start, const std::string& path) {
    if (start.substr(0, 4) == "\xFF\xFE\0\0"sv) return Encoding::utf32_le;
    if (start.substr(0, 4) == "\0\0\xFE\xFF"sv) return Encoding::utf32_be;
    if (start.substr(0, 2) == "\xFF\xFE") return Encoding::utf16_le;
    if (start.substr(0, 2) == "\xFE\xFF") return Encoding::utf16_be;
    refuse_known_formats(start, path);

    start = start.substr(0, 1024);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
    if (zeros[0] + zeros[1] == 0) return Encoding::bytes;
    // Digits, separators and line ends have a zero high byte in UTF-16.
    const auto [few, many] = std::minmax(zeros[0], zeros[1]);
    if (many * 4 < start.size() || few * 16 > many) fail("{}: is binary data, not text", path);
    return zeros[1] > zeros[0] ? Encoding::utf16_le : Encoding::utf16_be;
}

std::size_t append_wide_text(std::string_view bytes, Encoding encoding, std::string& utf8) {
    const bool little = encoding == Encoding::utf16_le || encoding == Encoding::utf32_le;
    const std::size_t width =
        encoding == Encoding::utf16_le || encoding == Encoding::utf16_be ? 2 : 4;
    const auto unit_at = [&](std::size_t at) {
        char32_t unit = 0;
        for (std::size_t i = 0; i < width; ++i) {
            unit = unit << 8 | static_cast<unsigned char>(bytes[at + (little ? width - 1 - i : i)]);
        }
        return unit;
    };
    std::size_t used = 0;
    for (; used + width <= bytes.size(); used += width) {
        char32_t code = unit_at(used);
        if (width == 2 && (code & 0xFC00) == 0xD800) {
            if (used + 4 > bytes.size()) break;
            if (const char32_t low = unit_at(used + 2); (low & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
                used += 2;
            }
        }
        append_character(code, utf8);
    }
    return used;
}

bool is_ascii(std::string_view text) {
    unsigned char all = 0;
    for (const char byte : text) all |= static_cast<unsigned char>(byte);
    return all < 0x80;
}

std::string to_utf8(std::string_view bytes) {
    // Bytes 0x80 to 0x9F, the only ones where Windows-1252 departs from Unicode.
    constexpr std::u16string_view departures =
        u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD"
        u"\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(departures.size() == 32);
    std::string utf8;
    while (!bytes.empty()) {
        const std::size_t length = utf8_length(bytes);
        if (length > 0) {
            utf8 += bytes.substr(0, length);
        } else {
            const auto byte = static_cast<unsigned char>(bytes.front());
            append_character(byte < 0xA0 ? departures[byte - 0x80] : byte, utf8);
        }
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return utf8;
}

std::string plain_forms(std::string_view utf8) {
    std::string plain;
    for (std::size_t length = 0; !utf8.empty(); utf8.remove_prefix(length)) {
        length = std::max<std::size_t>(utf8_length(utf8), 1);
        const std::string_view letter = utf8.substr(0, length);
        if (length == 3 && letter >= "\uFF01" && letter <= "\uFF5E") {
            plain += static_cast<char>(' ' + ((letter[1] & 1) << 6 | (letter[2] & 0x3F)));
        } else if (letter == "\u00A0" || letter == "\u202F") {
            plain += ' ';
        } else {
            plain += letter == "\u2212" ? "-" : letter;
        }
    }
    return plain;
}

}  // namespace sparcap::tool
