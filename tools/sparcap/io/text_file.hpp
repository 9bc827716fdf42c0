#pragma once
#include <cstddef>
#include <string>

namespace sparcap::tool {

/// A whole small file as UTF-8 with LF line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252.
/// "-" is standard input. Throws InputError for binary data and for more than `limit` bytes.
std::string read_text_file(const std::string& path, std::size_t limit = 16 << 20);

/// A whole file as it is. Throws InputError if it has more than `limit` bytes.
std::string read_bytes(const std::string& path, std::size_t limit);

}  // namespace sparcap::tool
