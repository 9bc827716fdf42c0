#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "study/sensitivity/dependence.hpp"
#include "study/sensitivity/normality.hpp"
#include "study/sensitivity/points.hpp"

namespace sparcap::tool::study {

inline const std::vector<std::string> indicators = {"kl", "j", "kl_transformed", "mu", "sigma"};

struct SensitivityOptions {
    DamageTable table;
    std::string reference = "min";             ///< Or a row of the table, from 1.
    std::string indicator = "kl_transformed";  ///< What the inputs are ranked by.
    std::uint64_t seed = default_seed;
    std::uint64_t threads = 0;
};

struct RankedInput {
    std::size_t input = 0;
    InputEffect effect;  ///< Its score is never below 0.
};

struct InputMap {
    std::size_t x = 0, y = 0;
    ResponseMap map;
};

struct SensitivityResult : DamagePoints {
    LogDamage<double> reference;
    std::vector<RankedInput> ranking;  ///< Highest score first, without the constant inputs.
    std::vector<InputMap> maps;        ///< Over each pair of the first three.
    std::optional<Normality> lognormal;

    /// Of the points that are ok.
    Vector indicator(const std::string& name) const;
    Vector input(std::size_t index) const;
};

/// Throws InputError.
SensitivityResult analyse_sensitivity(const SensitivityOptions& options);

}  // namespace sparcap::tool::study
