#pragma once
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "train/dataset.hpp"
#include "train/features.hpp"

namespace sparcap::tool {

/// Which rows are held out together.
struct Folds {
    std::size_t count = 0;
    std::vector<std::size_t> of_row;
    /// For time series: where each unbroken run of one fold starts, and then the end.
    std::vector<std::size_t> run_starts;
    std::string text;  ///< Such as "5 blocks of time".

    std::vector<std::size_t> rows_in(std::size_t fold) const;
    std::vector<std::size_t> rows_outside(std::size_t fold) const;
};

/// A table is shuffled, keeping rows with equal inputs together. Neighbours in time would give a
/// held-out sample away, so a series is held out in whole files, or one file in long blocks.
Folds make_folds(const Dataset& data, const Features& features, std::optional<std::uint64_t> count,
                 std::uint64_t seed);

/// Of predictions for rows that the model had not seen. NaN where there is no answer.
struct Errors {
    static constexpr double none = std::numeric_limits<double>::quiet_NaN();

    double rmse = none;
    double r2 = none;
    double rmse_top = none;            ///< On the top tenth of the true values.
    double rmse_top_predicted = none;  ///< On the top tenth of the predicted ones.
    /// Relative errors in the DEL (m = 4) of the runs of a time series: the root mean square with
    /// each run weighted by its length, and the largest with its sign.
    double del_error = none;
    double worst_del_error = none;
};

Errors errors_of(const std::vector<double>& truth, const std::vector<double>& predicted,
                 const Folds& folds);

/// What to multiply `sds` by, so that 1.96 of them cover 95 % of the errors.
double sd_factor(const std::vector<double>& truth, const std::vector<double>& predicted,
                 const std::vector<double>& sds);

}  // namespace sparcap::tool
