#pragma once
#include "study/campaign/campaign.hpp"

namespace sparcap::tool::study {

/// For each output, the cross-validated RMSE of a Gaussian process over the output's standard
/// deviation. It is trained on the points whose runs all gave a result, and on the seeds' mean.
/// Infinite where there are too few of them.
Vector surrogate_errors(const Campaign& campaign, const Variables& variables);

/// So many further points, each as far as possible from the campaign's and from the others.
Matrix gap_filling_points(const Campaign& campaign, const Variables& variables, std::size_t count,
                          std::uint64_t seed);

}  // namespace sparcap::tool::study
