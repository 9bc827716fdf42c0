#pragma once
#include <optional>
#include <vector>

#include "study/limit_states/failure_modes.hpp"

/// Design points: the locally most likely points of the failure boundary.
namespace sparcap::tool::study {

struct DesignPoint {
    Vector direction;    ///< Of unit length, into the failure domain.
    double beta = 0.0;   ///< Negative where the origin is on the failing side.
    bool smooth = true;  ///< False at a corner or a jump, where gradients could not find it.

    Vector point() const { return scaled(direction, beta); }
    /// How far a point is beyond the tangent plane.
    double depth_of(const double* at) const {
        return dot(direction.data(), at, direction.size()) - beta;
    }
};

/// The iteration of Hasofer, Lind, Rackwitz and Fiessler, with a line search. A step costs one
/// gradient, where general SQP would add the cube of the dimension. Empty if it does not converge.
std::optional<DesignPoint> follow_gradient(const Mode& mode, Vector start, int most_steps);

/// Draws a failing point towards the safe origin, asking only whether each trial fails.
DesignPoint pull_to_origin(const Mode& mode, Vector failing_point, int trials, Random& random);

/// Adds `found` unless it is one of `known`. Returns whether it did.
bool add_if_new(std::vector<DesignPoint>& known, const DesignPoint& found);

struct Survey {
    std::vector<DesignPoint> design_points;  ///< Nearest first; none with a negative beta.
    Matrix failing_points;
};

/// Looks for every region of failure. Samples of inflated variance find regions to which no slope
/// leads. Each of them, and of `hints`, that no tangent plane accounts for starts another search.
Survey survey_failure(const Mode& mode, const Matrix& hints, Random random);

}  // namespace sparcap::tool::study
