#pragma once
#include <optional>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "loads/summary.hpp"

namespace sparcap::tool::loads {

constexpr double seconds_per_year = 8766.0 * 3600.0;

/// The distribution of the mean wind speed.
struct Weibull {
    double shape = 0.0;
    double scale = 0.0;  ///< m/s.
};

/// Reads "SHAPE:SCALE". Throws InputError.
Weibull parse_weibull(const std::string& text);

/// Runs that are seeds of one condition. It either takes a share of the time or is an event.
struct LoadCase {
    std::string name;
    std::vector<std::string> files;
    double wind = unknown;      ///< m/s, as are the edges of its bin.
    double wind_low = unknown;  ///< NaN unless the Weibull distribution weights it.
    double wind_high = unknown;
    double time_share = unknown;  ///< Of the whole life.
    double per_year = unknown;
};

/// Reads the table that docs/fatigue.md describes, and weights its cases. Throws InputError.
std::vector<LoadCase> read_load_cases(const std::string& path, const std::optional<Weibull>& wind,
                                      const ReadOptions& options,
                                      std::vector<std::string>& warnings);

/// The share of the life that the cases cover between them.
double covered_share(const std::vector<LoadCase>& cases);

}  // namespace sparcap::tool::loads
