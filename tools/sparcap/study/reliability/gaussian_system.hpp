#pragma once
#include "study/matrix.hpp"
#include "study/random.hpp"

namespace sparcap::tool::study {

/// A series system whose modes fail with the probabilities `pf` and are joined by a Gaussian
/// copula. Returns each mode's part of the system's pf, to about 0.5 % at any size of it.
Vector gaussian_parts(const Vector& pf, const Matrix& correlation, Random random);

}  // namespace sparcap::tool::study
