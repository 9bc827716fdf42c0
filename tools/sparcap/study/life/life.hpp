#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "io/toml_table.hpp"
#include "study/fit/fit.hpp"
#include "study/life/lifetime.hpp"
#include "study/life/simulation.hpp"

namespace sparcap::tool::study {

struct LifeSampling {
    std::uint64_t samples = 32768;  ///< For each component.
    std::uint64_t seed = default_seed;
    std::uint64_t threads = 0;
};

struct NamedLifetime {
    std::string name;
    Lifetime lifetime;
};

/// The lifetime in years of each [components.NAME] of a study, in the order of the file.
/// They are for use as independent events: a warning is added where they share a variable.
/// Throws InputError.
std::vector<NamedLifetime> component_lifetimes(const TomlTable& study,
                                               std::vector<std::string>& warnings,
                                               const LifeSampling& sampling = {});

struct ModeLife {
    std::string name;
    std::string ranges;     ///< Where they come from.
    std::string curve;      ///< Its name, if it has one.
    std::vector<Fit> fits;  ///< To the ranges; the one in use is first.
    Chance failure;         ///< As if it were the only mode.
    double share = 0.0;     ///< Of the lives that it ends.
    /// With every uncertain number at its median.
    double damage = 0.0;
};

struct ComponentLife {
    std::string name;
    bool is_exact = false;
    Chance failure;
    double last_year_pf = 0.0;  ///< Of failing in the last year, having lasted until then.
    Lifetime lifetime;
    std::vector<ModeLife> modes;

    Vector lives;  ///< Monte Carlo, in years.
    Chance counted_failure;
    std::vector<Fit> fits;  ///< To the lives, best first; none unless they are finite and differ.
};

struct LifeResult {
    double years = 0.0;
    Vector times;  ///< Evenly spaced up to `years`, for showing the course of Pf.
    std::vector<ComponentLife> components;
    std::vector<std::string> warnings;
    std::vector<std::string> files;  ///< Those read, besides the study.
};

/// Throws InputError.
LifeResult assess_lives(const std::string& study_path, double years, const LifeSampling& sampling);

}  // namespace sparcap::tool::study
