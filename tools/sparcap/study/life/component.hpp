#pragma once
#include <string>
#include <vector>

#include "study/life/quantities.hpp"
#include "study/life/ranges.hpp"

namespace sparcap::tool::study {

/// One way for a component to fail by fatigue.
struct FatigueMode {
    using Id = Quantities::Id;

    std::string name;
    std::string curve_name;  ///< Empty for the user's own curve.
    Ranges ranges;
    Id cycles_per_year = 0, critical_damage = 0, scf = 0, stress_factor = 0, thickness = 0;
    Id m = 0, log_a = 0, cutoff = 0, thickness_exponent = 0, reference_thickness = 0;

    bool has_knee = false;
    Id knee_cycles = 0, m2 = 0;
    double median_log_a = 0.0;   ///< The knee keeps the stress that it has on the median curve.
    std::optional<Id> log_a2;    ///< Absent where the two slopes meet at the knee.
    bool log_a2_follows = true;  ///< It moves with log_a, having no scatter of its own.

    /// The sd of the normal part of ln life. The quantities behind it are fixed at their medians.
    double scatter = 0.0;
    bool varies = false;  ///< Whether any other quantity is uncertain.

    /// For these values of the component's quantities.
    double damage_per_year(const double* values) const;
    double log_life(const double* values) const;
};

/// It fails by the first of its modes.
struct FatigueComponent {
    std::string name;
    std::string place;
    Quantities quantities;
    std::vector<FatigueMode> modes;
};

struct FatigueComponents {
    std::vector<FatigueComponent> list;
    std::vector<std::string> warnings;
    std::vector<std::string> files;  ///< The data and the models that were read.
};

/// Reads a study's [components]. `variables`, which may be empty, must outlive the result.
FatigueComponents read_components(const TomlTable& study, const Variables& variables,
                                  std::uint64_t seed);

}  // namespace sparcap::tool::study
