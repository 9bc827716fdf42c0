#include "study/reliability/design_point.hpp"

#include <algorithm>
#include <cmath>

#include "study/distribution.hpp"

namespace sparcap::tool::study {
namespace {

/// Beyond this, pf is below 1e-137, and the squares of weights would underflow.
constexpr double greatest_beta = 25.0;

/// The point, moved by `step` along each axis in turn.
Matrix star_around(const Vector& point, double step) {
    Matrix star(0, point.size());
    for (std::size_t j = 0; j < point.size(); ++j) {
        star.add_row(point.data());
        star[j][j] += step;
    }
    return star;
}

Vector gradient_at(const Mode& mode, const Vector& point, double margin) {
    const double step = mode.system().difference_step();
    // A long step needs central differences to be accurate.
    const bool central = step > 1e-4;
    Vector slopes = mode.margins(star_around(point, step));
    const Vector behind =
        central ? mode.margins(star_around(point, -step)) : Vector(point.size(), margin);
    for (std::size_t j = 0; j < point.size(); ++j) {
        slopes[j] = (slopes[j] - behind[j]) / (central ? 2.0 * step : step);
    }
    return slopes;
}

Vector between(const Vector& from, const Vector& to, double share) {
    Vector point = from;
    for (std::size_t j = 0; j < point.size(); ++j) point[j] += share * (to[j] - from[j]);
    return point;
}

/// A failing point just past the boundary, on the way from the safe origin to `failing_point`.
Vector boundary_towards(const Mode& mode, const Vector& failing_point) {
    double safe = 0.0;
    double failed = 1.0;
    for (int i = 0; i < 14; ++i) {
        const double middle = 0.5 * (safe + failed);
        (fails(mode.margin(scaled(failing_point, middle))) ? failed : safe) = middle;
    }
    return scaled(failing_point, failed);
}

Matrix probe_failure(const Mode& mode, Random& random) {
    constexpr std::size_t per_scale = 1000;
    Matrix found(0, mode.dimension());
    const auto probe = [&](const Matrix& points) {
        found.add_rows(failing(points, mode.margins(points)));
    };
    for (const double scale : {1.5, 2.0, 3.0, 4.0, 6.0}) {
        Matrix points = random.normals(per_scale, mode.dimension());
        for (std::size_t k = 0; k < per_scale * mode.dimension(); ++k) points[0][k] *= scale;
        probe(points);
    }
    for (const double reach : {-8.0, 8.0}) probe(star_around(Vector(mode.dimension()), reach));
    return found;
}

class Surveyor {
public:
    Surveyor(const Mode& mode, const Matrix& failing_points, Random& random)
        : mode_(mode),
          random_(random),
          origin_safe_(!fails(mode.margin(Vector(mode.dimension())))),
          failing_(failing_points),
          depths_(failing_points.rows(), -infinity) {}

    /// Returns whether the gradient led to a new design point that could matter.
    bool search_from(const Vector& start) {
        const std::optional<DesignPoint> point = follow_gradient(mode_, start, 30);
        return point && record(*point);
    }

    void explain_failing_points() {
        constexpr int most_fruitless = 12;
        const std::size_t most_found = std::min<std::size_t>(128 + 4 * mode_.dimension(), 600);
        for (int fruitless = 0; fruitless < most_fruitless && found.size() < most_found;) {
            const auto least = std::min_element(depths_.begin(), depths_.end());
            if (least == depths_.end() || *least > -slack) return;
            const auto row = static_cast<std::size_t>(least - depths_.begin());
            const Vector start =
                origin_safe_ ? boundary_towards(mode_, failing_.row(row)) : failing_.row(row);
            bool fruitful = search_from(start);
            if (origin_safe_ && depths_[row] < -slack) {
                const DesignPoint corner = pull_to_origin(mode_, nearer_start(start), 150, random_);
                fruitful = (record(corner) && corner.beta < nearest_ + 0.5) || fruitful;
            }
            if (!fruitful) ++fruitless;
            depths_[row] = infinity;
        }
    }

    std::vector<DesignPoint> found;

private:
    static constexpr double slack = 0.25;

    /// In many dimensions one point's direction is mostly noise, which cancels in the mean of all
    /// that are still unexplained. Returns the boundary in that direction, if it is nearer.
    Vector nearer_start(const Vector& start) const {
        Vector sum(start.size());
        for (std::size_t i = 0; i < depths_.size(); ++i) {
            if (depths_[i] > -slack) continue;
            for (std::size_t j = 0; j < sum.size(); ++j) sum[j] += failing_[i][j];
        }
        if (norm(sum) == 0.0) return start;
        const Vector trial = scaled(sum, 0.6 * norm(start) / norm(sum));
        return fails(mode_.margin(trial)) ? trial : start;
    }

    bool record(const DesignPoint& point) {
        if (point.beta <= 0.0 || point.beta > greatest_beta || !add_if_new(found, point))
            return false;
        nearest_ = std::min(nearest_, point.beta);
        for (std::size_t i = 0; i < depths_.size(); ++i) {
            depths_[i] = std::max(depths_[i], point.depth_of(failing_[i]));
        }
        return point.beta < nearest_ + 3.0;
    }

    const Mode& mode_;
    Random& random_;
    bool origin_safe_;
    const Matrix& failing_;
    Vector depths_;  // Of each failing point, beyond the plane that accounts for it best.
    double nearest_ = infinity;
};

}  // namespace

std::optional<DesignPoint> follow_gradient(const Mode& mode, Vector start, int most_steps) {
    constexpr double longest_step = 8.0;
    const double tolerance = std::max(1e-4, 0.2 * mode.system().difference_step());
    Vector point = std::move(start);
    double margin = mode.margin(point);
    for (int step = 0; step < most_steps && norm(point) < 2.0 * greatest_beta; ++step) {
        const Vector gradient = gradient_at(mode, point, margin);
        const double slope = norm(gradient);
        if (!std::isfinite(slope) || slope == 0.0) break;
        DesignPoint target{scaled(gradient, -1.0 / slope)};
        target.beta = dot(target.direction, point) + margin / slope;
        const Vector goal = target.point();
        const double length = distance(point, goal);
        if (length < tolerance) return target;

        const double penalty = 2.0 * std::max(norm(point), std::fabs(target.beta)) / slope;
        const auto merit = [&](const Vector& at, double value) {
            return 0.5 * dot(at, at) + penalty * std::fabs(value);
        };
        bool moved = false;
        double share = std::min(1.0, longest_step / length);
        for (int halvings = 0; halvings < 10 && !moved; ++halvings, share /= 2.0) {
            const Vector trial = between(point, goal, share);
            const double value = mode.margin(trial);
            moved = merit(trial, value) < merit(point, margin) - 0.25 * share * length * length;
            if (!moved) continue;
            point = trial;
            margin = value;
        }
        // Rounding in the margin ends the descent a little short of the tolerance.
        if (!moved) return length < 20.0 * tolerance ? std::optional(target) : std::nullopt;
    }
    return std::nullopt;
}

DesignPoint pull_to_origin(const Mode& mode, Vector failing_point, int trials, Random& random) {
    Vector point = std::move(failing_point);
    const auto try_move = [&](const Vector& trial) {
        const bool failed = fails(mode.margin(trial));
        if (failed) point = trial;
        return failed;
    };
    // Among many coordinates most are idle, and a random walk would take long to find that out.
    point = boundary_towards(mode, point);
    if (point.size() > 2) try_move(scaled(point, 1.1));
    for (std::size_t j = 0; j < point.size(); ++j) {
        Vector trial = point;
        trial[j] = 0.0;
        if (point.size() > 1) try_move(trial);
    }
    point = boundary_towards(mode, point);
    const double spread = 1.0 / std::sqrt(static_cast<double>(point.size()));
    double angle = 0.3;
    for (int i = 0; i < trials; ++i) {
        const double radius = norm(point);
        Vector trial = random.normals(1, point.size()).row(0);
        for (std::size_t j = 0; j < trial.size(); ++j) {
            trial[j] = point[j] + angle * radius * spread * trial[j];
        }
        const double shrink = 1.0 - 0.3 * angle * std::min(angle, spread);
        const bool better = try_move(scaled(trial, shrink * radius / norm(trial)));
        angle = std::min(0.5, angle * (better ? 1.4 : 0.92));
    }
    point = boundary_towards(mode, point);
    const double beta = norm(point);
    return {scaled(point, 1.0 / beta), beta, false};
}

bool add_if_new(std::vector<DesignPoint>& known, const DesignPoint& found) {
    const Vector point = found.point();
    for (DesignPoint& other : known) {
        if (distance(point, other.point()) > 0.5) continue;
        if (found.beta < other.beta - 0.01) other = found;
        return false;
    }
    known.push_back(found);
    return true;
}

Survey survey_failure(const Mode& mode, const Matrix& hints, Random random) {
    constexpr int blind_starts = 4;
    Survey survey{{}, probe_failure(mode, random)};
    survey.failing_points.add_rows(hints);
    Surveyor surveyor(mode, survey.failing_points, random);
    surveyor.search_from(Vector(mode.dimension()));
    // A gradient can lead to an island of failure that is too small for any probe to hit.
    for (int i = 0; i < blind_starts; ++i) {
        const Vector direction = random.normals(1, mode.dimension()).row(0);
        for (const double reach : {-3.0, 3.0}) {
            surveyor.search_from(scaled(direction, reach / norm(direction)));
        }
    }
    surveyor.explain_failing_points();
    survey.design_points = std::move(surveyor.found);
    std::stable_sort(survey.design_points.begin(), survey.design_points.end(),
                     [](const DesignPoint& a, const DesignPoint& b) { return a.beta < b.beta; });
    return survey;
}

}  // namespace sparcap::tool::study
