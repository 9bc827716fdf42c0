#pragma once
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace sparcap::tool {

/// ASCII letters in lower case; other bytes unchanged.
std::string lower_case(std::string_view text);

/// The places of `name` among `names`: its exact matches, or else those in another letter case.
std::vector<std::size_t> matches_of(std::string_view name, const std::vector<std::string>& names);

/// "; did you mean 'X'?" with the nearest of `names`, or nothing where there is none.
/// A few names that are all unlike it are listed instead.
std::string suggestion(std::string_view name, const std::vector<std::string>& names);

}  // namespace sparcap::tool
