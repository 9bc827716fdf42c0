#pragma once
#include <vector>

#include "study/matrix.hpp"
#include "study/random.hpp"

/// Improvements to a design that only reorder each variable's values, and so keep its marginal.
namespace sparcap::tool::study {

/// For each variable, the rank of each point, from 0.
using Ranks = std::vector<Vector>;

Vector ranks_of(const Vector& values);

/// Iman and Conover's method, then exchanges that take out most of the error that it leaves.
/// `normal` is the correlation of normal variables with the rank correlation `spearman`.
void impose_correlation(Ranks& ranks, const Matrix& spearman, const Matrix& normal, Random& random);

/// Exchanges that lower Morris and Mitchell's phi_p and keep the correlations near `spearman`.
void spread_points(Ranks& ranks, const Matrix& spearman, Random& random);

}  // namespace sparcap::tool::study
