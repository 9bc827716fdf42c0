#pragma once
#include <cstddef>
#include <vector>

/// Leaves out what the eye would not miss, so that a page stays small however long the data.
namespace sparcap::tool::plot {

/// In pixels.
struct Vertex {
    double x, y;
    bool after_gap = false;
};

/// At most about `most` vertices of a line, among them its extremes.
std::vector<Vertex> thinned_line(const std::vector<Vertex>& line, std::size_t most);

/// The indices of at most `most` points: the first in each square of the finest grid that will do.
std::vector<std::size_t> thinned_points(const std::vector<Vertex>& points, std::size_t most);

}  // namespace sparcap::tool::plot
