#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "study/reliability/design_point.hpp"
#include "study/reliability/gaussian_system.hpp"
#include "study/reliability/methods.hpp"
#include "study/reliability/subset.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr int most_steps = 200;

/// Nearest first. A few starts besides the origin show whether there are several.
std::vector<DesignPoint> design_points_of(const Mode& mode, bool origin_fails, Random random) {
    std::vector<DesignPoint> found;
    const auto search_from = [&](const Vector& start) {
        const std::optional<DesignPoint> point = follow_gradient(mode, start, most_steps);
        if (point && (origin_fails ? point->beta < 1e-6 : point->beta > -1e-6)) {
            add_if_new(found, *point);
        }
    };
    search_from(Vector(mode.dimension()));
    if (!found.empty()) search_from(scaled(found.front().point(), -1.0));
    const Vector direction = random.normals(1, mode.dimension()).row(0);
    for (const double reach : {-3.0, 3.0}) search_from(scaled(direction, reach / norm(direction)));
    if (found.empty() && !origin_fails) {
        const Matrix hints = run_subset(mode, 1000, random.stream(0)).failures;
        found = survey_failure(mode, hints, random.stream(1)).design_points;
        for (DesignPoint& point : found) {
            if (!point.smooth)
                point = pull_to_origin(mode, scaled(point.point(), 1.0001), 1000, random);
        }
    }
    std::stable_sort(found.begin(), found.end(), [](const DesignPoint& a, const DesignPoint& b) {
        return std::fabs(a.beta) < std::fabs(b.beta);
    });
    return found;
}

void refuse_if_undefined(const Mode& mode, const Vector& point) {
    if (std::isnan(mode.margin(point))) {
        mode.system().refuse_undefined(mode.index(), mode.in_system(point));
    }
}

/// Why the tangent plane cannot be trusted; empty if nothing shows that.
std::string doubt_about(const std::vector<DesignPoint>& points) {
    if (points.empty()) return "has no design point that FORM can find";
    const DesignPoint& nearest = points.front();
    if (!nearest.smooth) return "has its design point on a corner or a jump";
    if (points.size() > 1 &&
        normal_cdf(-std::fabs(points[1].beta)) > 0.01 * normal_cdf(-std::fabs(nearest.beta))) {
        return "has several design points, and FORM counts only the nearest";
    }
    return nearest.beta < 0.0 ? "fails at the medians, where FORM can be far off" : "";
}

}  // namespace

Analysis analyse_by_form(const FailureModes& modes, const Settings& settings) {
    Analysis analysis{"form", {}, {}, identity(modes.count()), {}, {}};
    Vector pf;
    for (std::size_t index = 0; index < modes.count(); ++index) {
        const Mode mode(modes, index);
        const Vector origin(mode.dimension());
        refuse_if_undefined(mode, origin);
        const bool origin_fails = fails(mode.margin(origin));
        const auto points = design_points_of(mode, origin_fails, settings.random.stream(index + 1));
        if (const std::string doubt = doubt_about(points); !doubt.empty()) {
            analysis.warnings.push_back(
                fmt::format("limit state '{}' {}; compare --method auto", mode.name(), doubt));
        }
        ModeAnalysis entry{"form", {origin_fails ? 1.0 : 0.0}, 0.0, {}};
        if (!points.empty()) {
            // The tangent plane takes what lies behind it on trust.
            for (const double depth : {1e-4, 0.5, 1.0}) {
                refuse_if_undefined(mode,
                                    scaled(points.front().direction, points.front().beta + depth));
            }
            entry.probability.pf = normal_cdf(-points.front().beta);
            entry.design_point = mode.in_system(points.front().point());
        }
        entry.direction = mode.in_system(points.empty() ? origin : points.front().direction);
        for (std::size_t other = 0; other < index; ++other) {
            analysis.correlation[index][other] = analysis.correlation[other][index] =
                dot(entry.direction, analysis.modes[other].direction);
        }
        pf.push_back(entry.probability.pf);
        analysis.modes.push_back(std::move(entry));
    }
    const Vector parts = gaussian_parts(pf, analysis.correlation, settings.random);
    analysis.system.pf = std::min(1.0, sum_of(parts));
    for (std::size_t i = 0; i < modes.count(); ++i) analysis.modes[i].part = parts[i];
    return analysis;
}

}  // namespace sparcap::tool::study
