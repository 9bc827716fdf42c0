#pragma once
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/load_file.hpp"

namespace sparcap::tool {

struct Label {
    std::string name;
    std::string unit;
};

/// Parts "Load [kN]" or "Load (kN)". Brackets that hold no unit, as in "log(x)", stay in the name.
Label split_label(std::string_view text);

/// Trimmed, and without the brackets round it if it has them.
std::string bare_unit(std::string_view text);

/// In brackets, or made of common unit symbols.
bool looks_like_unit(std::string_view text);

/// Nothing for what is not a unit of time.
std::optional<double> seconds_per(std::string_view unit);

/// The words of a name in lower case: "TimeStamp_UTC" has time, stamp and utc.
std::vector<std::string> words_of(std::string_view name);

/// Whether a name such as "Time", "elapsed_s" or "Date/Time (UTC)" says that its column is time.
bool names_time(std::string_view name);

/// The places that match a name, or a name with its unit.
std::vector<std::size_t> matches_of_label(const std::string& label,
                                          const std::vector<std::string>& names,
                                          const std::vector<std::string>& units);

/// find_column() for the columns of any kind of file.
std::size_t find_among(const std::vector<Column>& columns, const std::string& file_name,
                       const std::string& name);

}  // namespace sparcap::tool
