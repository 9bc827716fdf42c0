#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace sparcap::tool {

/// `bytes` is UTF-8 or Windows-1252, which only the text itself can tell apart.
enum class Encoding : std::uint8_t { bytes, utf16_le, utf16_be, utf32_le, utf32_be };

/// Judges by the start of a file: its byte-order mark, or else where its zero bytes are.
/// Throws InputError, naming `path`, for what is not text.
Encoding detect_encoding(std::string_view start, const std::string& path);

/// Appends UTF-16 or UTF-32 to `utf8`. Returns the bytes used: all but a final part of a character.
std::size_t append_wide_text(std::string_view bytes, Encoding encoding, std::string& utf8);

bool is_ascii(std::string_view text);

/// Valid UTF-8 unchanged; anything else read as Windows-1252, which includes Latin-1.
std::string to_utf8(std::string_view bytes);

/// With ASCII for its look-alikes: no-break spaces, the minus sign and full-width characters.
std::string plain_forms(std::string_view utf8);

}  // namespace sparcap::tool
