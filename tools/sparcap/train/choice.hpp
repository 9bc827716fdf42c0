#pragma once
#include <vector>

#include "train/search.hpp"

namespace sparcap::tool {

/// The model to keep: one trial, or a weighted mean of several.
struct Choice {
    struct Member {
        const Trial* trial;
        Recipe recipe;  ///< The trial's, but perhaps without its variance.
        double share;
    };

    std::vector<Member> members;  ///< Largest share first.
    HeldOut means;
    HeldOut sds;  ///< Of the one member that keeps its variance; empty if none does.
};

/// Blends the families' leaders where that fits the budget and holds its own against the best
/// alone; otherwise takes the cheapest trial that is about as good as the best.
/// Each fold's held-out predictions use shares that were chosen without that fold.
Choice choose(const Task& task, const std::vector<Trial>& trials);

}  // namespace sparcap::tool
