#pragma once
#include "train/kernel.hpp"
#include "train/recipe.hpp"

namespace sparcap::tool {

/// Trains the recipe's exact or sparse process by maximising its evidence. The library's float32
/// reproduces the result's means within a thousandth of a standard deviation.
KernelExpansion train_gaussian_process(const Recipe& recipe, const Sample& sample);

}  // namespace sparcap::tool
