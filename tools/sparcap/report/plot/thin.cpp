#include "report/plot/thin.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

namespace sparcap::tool::plot {
namespace {

/// Keeps the ends and extremes of each run; `ends_run(first, next)` says where runs end.
template <typename EndsRun>
std::vector<Vertex> extremes_of_runs(const std::vector<Vertex>& line, EndsRun ends_run) {
    std::vector<Vertex> kept;
    for (std::size_t first = 0, next = 0; first < line.size(); first = next) {
        std::array<std::size_t, 6> picks{};
        picks.fill(first);
        for (++next; next < line.size() && !ends_run(first, next); ++next) {
            if (line[next].x < line[picks[1]].x) picks[1] = next;
            if (line[next].x > line[picks[2]].x) picks[2] = next;
            if (line[next].y < line[picks[3]].y) picks[3] = next;
            if (line[next].y > line[picks[4]].y) picks[4] = next;
            picks[5] = next;
        }
        std::sort(picks.begin(), picks.end());
        kept.push_back(line[first]);
        for (std::size_t i = 1; i < picks.size(); ++i) {
            if (picks[i] == picks[i - 1]) continue;
            Vertex vertex = line[picks[i]];
            for (std::size_t k = picks[i - 1] + 1; k < picks[i]; ++k) {
                // A gap narrower than a pixel would only cut a peak from its line.
                if (line[k].after_gap && std::fabs(line[k].x - line[k - 1].x) > 1.0) {
                    vertex.after_gap = true;
                }
            }
            kept.push_back(vertex);
        }
    }
    return kept;
}

}  // namespace

std::vector<Vertex> thinned_line(const std::vector<Vertex>& line, std::size_t most) {
    std::vector<Vertex> by_pixel = extremes_of_runs(line, [&](std::size_t first, std::size_t next) {
        return std::floor(line[first].x) != std::floor(line[next].x);
    });
    if (by_pixel.size() <= most) return by_pixel;
    const std::size_t run = 6 * by_pixel.size() / most + 1;
    return extremes_of_runs(
        by_pixel, [&](std::size_t first, std::size_t next) { return next - first >= run; });
}

std::vector<std::size_t> thinned_points(const std::vector<Vertex>& points, std::size_t most) {
    for (double side = 0.5;; side *= 1.4) {
        std::set<std::pair<double, double>> taken;
        std::vector<std::size_t> kept;
        for (std::size_t i = 0; i < points.size() && kept.size() <= most; ++i) {
            if (taken.emplace(std::floor(points[i].x / side), std::floor(points[i].y / side))
                    .second) {
                kept.push_back(i);
            }
        }
        if (kept.size() <= most) return kept;
    }
}

}  // namespace sparcap::tool::plot
