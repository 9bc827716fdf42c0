#pragma once
#include <optional>
#include <vector>

#include "study/matrix.hpp"
#include "study/random.hpp"

namespace sparcap::tool::study {

/// Whether groups of values are normal, each with its own mean and sd.
struct Normality {
    double p_value = 1.0;
    /// The values in units of their groups' sd, in rising order, and what normal ones would be.
    Vector residuals, expected;
};

/// Compares the pooled skewness and kurtosis with those of simulated groups of the same sizes.
/// It uses up to 10,000 values, from groups of 3 or more that are not constant; none gives nothing.
std::optional<Normality> check_normality(const std::vector<Vector>& all, Random random);

}  // namespace sparcap::tool::study
