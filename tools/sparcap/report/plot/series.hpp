#pragma once
#include <string>

#include "report/plot/frame.hpp"

namespace sparcap::tool::plot {

/// Widens the scales to the series. Returns how many of its points they cannot take.
std::size_t include(const Series& series, Scale& x, Scale& y);

/// The series in at most about `most` points.
std::string series_svg(const Series& series, const char* colour, std::size_t most, Frame& frame);

/// Its sample in a legend.
std::string swatch(const Series& series, const char* colour);

}  // namespace sparcap::tool::plot
