#pragma once
#include <cstddef>
#include <string>
#include <vector>

#include "io/toml_table.hpp"
#include "study/distribution.hpp"
#include "study/matrix.hpp"

namespace sparcap::tool::study {

constexpr std::size_t most_variables = 2000;

/// Reads a study file, and refuses a top-level table that no command knows.
TomlTable open_study(const std::string& path);

/// A study's uncertain inputs: their marginal laws, joined by a Gaussian copula.
struct Variables {
    std::vector<std::string> names;
    std::vector<Distribution> distributions;
    Matrix spearman;

    std::size_t size() const { return names.size(); }
    bool correlated() const;
    /// The correlations of normal variables that have these rank correlations.
    Matrix normal_correlation() const;
};

/// Reads [variables] and [[correlations]]. Throws InputError, naming the variables, for
/// correlations that cannot hold together.
Variables read_variables(const TomlTable& study);

/// The names in quotes, as in "'a', 'b' and 'c'".
std::string listed(const std::vector<std::string>& names);

}  // namespace sparcap::tool::study
