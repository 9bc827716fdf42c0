#pragma once
#include <cstddef>

#include "study/matrix.hpp"
#include "study/random.hpp"

/// How a response depends on one input or two, whether or not it rises or falls steadily.
namespace sparcap::tool::study {

struct InputEffect {
    /// The share of the response's variance that lies between slices of the input, less what
    /// chance gives: the adjusted squared correlation ratio. It is near 0, either side, for none.
    double score = 0.0;
    /// How often a shuffled response scores as high.
    double p_value = 1.0;
    Vector slice_inputs, slice_responses;  ///< The means in each slice.
};

/// Takes about sqrt(n) slices with equal numbers of points, and never parts equal inputs.
InputEffect effect_of(const Vector& response, const Vector& input, std::size_t shuffles,
                      Random random);

struct ResponseMap {
    Vector x, y;    ///< The cells' centres.
    Vector values;  ///< Row by row in y. NaN far from every point.
};

/// The local mean of the response under a Gaussian kernel. Neither input may be constant.
ResponseMap map_of(const Vector& response, const Vector& x, const Vector& y);

}  // namespace sparcap::tool::study
