#pragma once
#include <optional>
#include <vector>

#include "train/recipe.hpp"
#include "train/train_options.hpp"

namespace sparcap::tool {

/// The recipes that the options allow, and that fit a budget.
class SearchSpace {
public:
    /// `options` must outlive this. Throws InputError where they contradict each other.
    SearchSpace(const TrainOptions& options, const Extent& extent, const Cost& budget);

    /// Where a search starts: each family's usual settings, shrunk until they fit. May be empty.
    std::vector<Recipe> first_recipes() const;
    /// What to try once `best` leads its family, most promising first.
    std::vector<Recipe> neighbours(const Recipe& best) const;
    /// The least that any allowed model takes.
    Cost least_cost() const;

private:
    std::vector<Recipe> usual_recipes() const;
    std::vector<Recipe> variations(const Recipe& best) const;
    bool allows(const Recipe& recipe) const;
    std::optional<Recipe> shrunk(const Recipe& recipe) const;

    const TrainOptions& options_;
    Extent extent_;
    Cost budget_;
    bool automatic_;
};

}  // namespace sparcap::tool
