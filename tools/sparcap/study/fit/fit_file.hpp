#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "study/fit/fit.hpp"

namespace sparcap::tool::study {

struct FitOptions {
    std::string path;
    std::vector<std::string> columns;  ///< Empty for every column of numbers but time.
    ReadOptions reading;
    std::uint64_t threads = 0;
    bool with_samples = false;  ///< Whether to fill ColumnFits::plotted.
};

/// The fits to one column, or to a pair of them.
struct ColumnFits {
    std::vector<std::string> columns;
    std::size_t rows = 0;  ///< Those that have a value in each of the columns.
    Ranking ranking;
    /// To plot: a column's values in rising order, or the normal scores of some of a pair's rows.
    std::vector<Vector> plotted{};
};

struct FitResult {
    std::vector<ColumnFits> marginals, copulas;
    std::vector<std::string> warnings;
};

/// Fits each column of a table and each pair. Throws InputError where nothing can be fitted.
FitResult fit_file(const FitOptions& options);

}  // namespace sparcap::tool::study
