#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace sparcap::tool {

/// What parts the cells of a file that begins with `records`, none of them blank or a comment:
/// a character, runs_of_blanks or no_separator. `decimal` is the value of --decimal.
char detect_separator(const std::vector<std::string_view>& records, const std::string& decimal,
                      const std::string& path);

}  // namespace sparcap::tool
