#pragma once
#include <functional>
#include <vector>

namespace sparcap::tool {

/// Returns the value at `point` and fills `gradient`; NaN where it cannot be computed.
using Objective = std::function<double(const double* point, double* gradient)>;

/// Empty where there are none.
struct Bounds {
    std::vector<double> low, high;
};

/// Moves `point` to the best place that L-BFGS finds in so many evaluations.
void minimise(const Objective& objective, std::vector<double>& point, int evaluations,
              const Bounds& bounds = {});

}  // namespace sparcap::tool
