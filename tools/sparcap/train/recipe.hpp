#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "train/cost.hpp"

namespace sparcap::tool {

enum class Family : std::uint8_t { poly, trees, mlp, sgpr, gp, svr };

/// In the order of Family, and of the kernels in PartKind.
const std::vector<std::string>& family_names();
const std::vector<std::string>& kernel_names();

/// The dimensions of what is to be learnt.
struct Extent {
    std::size_t rows = 0;
    std::size_t features = 0;
    std::size_t outputs = 1;
};

/// A kind of model with all its settings.
struct Recipe {
    Family family = Family::poly;
    /// Inducing points, neurons in a layer or trees; the most rows that a GP or an SVR keeps.
    std::uint32_t size = 0;
    std::uint32_t depth = 0;  ///< Degree, hidden layers or levels of a tree.
    double penalty = 0.0;     ///< Ridge, weight decay or 1 / C.
    PartKind kernel = PartKind::squared_exponential;
    double sharpness = 1.0;      ///< An SVR's gamma, times the number of features.
    std::uint32_t members = 1;   ///< Networks that are averaged.
    bool random_splits = false;  ///< Trees try one threshold of each feature, which is smoother.
    bool variance = false;       ///< A Gaussian process keeps the factors for its sd.
    bool trend = false;          ///< A linear model comes first, and this learns what it leaves.

    const std::string& family_name() const;
    /// The settings in words. Recipes that differ in them have different texts.
    std::string text() const;
    /// The most that the trained model takes.
    Cost cost(const Extent& extent) const;
    /// A rough guess at the seconds of one fit, from sizes alone so that searches repeat.
    double effort(const Extent& extent) const;
    /// The next cheaper model of the family, if there is one.
    std::optional<Recipe> smaller(const Extent& extent) const;
};

/// The terms of a polynomial without its constant; it saturates far beyond what can be fitted.
std::size_t term_count(std::size_t features, std::size_t degree);

/// The count of centres or neurons that is stored for so many: whole groups.
std::uint32_t padded(std::size_t count);

std::string shape_text(const PartShape& shape);

}  // namespace sparcap::tool
