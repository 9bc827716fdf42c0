#pragma once
#include <cstddef>
#include <string>
#include <string_view>

/// What the TOML parser leaves to its caller.
namespace sparcap::tool {

constexpr std::size_t most_toml_bytes = 2 << 20;

/// Throws InputError for text that is too long, or so deeply nested that the parser, which
/// recurses, could run out of stack.
void check_toml_limits(std::string_view text, const std::string& path);

/// The end of a message on a syntax error in this line, where a common slip may be its cause.
std::string toml_hint(std::string_view text, std::size_t line);

}  // namespace sparcap::tool
