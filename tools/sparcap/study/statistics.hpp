#pragma once
#include <cstddef>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// The indices of `values`, from the least value to the greatest. No value may be NaN.
std::vector<std::size_t> ascending_order(const Vector& values);

/// rank / (n + 1) of each value, with ranks from 1. Equal values share their mean rank.
Vector uniform_scores(const Vector& values);
/// The standard normal quantiles of uniform_scores().
Vector normal_scores(const Vector& values);

/// Pearson's correlations among equally long series; 0 between a constant one and any other.
Matrix correlations_of(std::vector<Vector> series);

double sum_of(const Vector& values);
double mean_of(const Vector& values);
/// The root mean square about the mean.
double sd_of(const Vector& values);
/// The value that has the share `p` of the others below it.
double quantile_of(Vector values, double p);
/// How many equally weighted points these weights are worth.
double effective_count(const Vector& weights);

}  // namespace sparcap::tool::study
