#pragma once
#include <string>
#include <vector>

#include "train/search_space.hpp"
#include "train/validation.hpp"

namespace sparcap::tool {

/// Predictions for each row by a model that had not seen it: a list for each output.
using HeldOut = std::vector<std::vector<double>>;

/// A recipe and how it did.
struct Trial {
    Recipe recipe;
    HeldOut means;
    HeldOut sds;  ///< Empty without a variance.
    double loss = 0.0;
};

/// One output, or the outputs of a joint model, with the rules for judging a model of them.
struct Task {
    std::string name;
    Sample sample;
    const Folds& folds;
    Cost budget;     ///< For the parts.
    double seconds;  ///< Of Recipe::effort() that the search may spend.

    Extent extent() const { return {sample.size(), sample.x.rows, sample.y.rows}; }
    std::vector<double> truth(std::size_t output) const;
    /// The weighted RMSE, plus for a time series the relative error in DEL. Never NaN.
    double loss(const HeldOut& means) const;
};

/// Cross-validates the first recipes, and then the neighbours of each promising family's best,
/// for as long as the task's effort lasts. The result does not depend on the number of threads.
std::vector<Trial> search(const Task& task, const SearchSpace& space, const TrainOptions& options);

/// The trial of each family with the least loss, best first.
std::vector<const Trial*> family_leaders(const std::vector<Trial>& trials);

}  // namespace sparcap::tool
