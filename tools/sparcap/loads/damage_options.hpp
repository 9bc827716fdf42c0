#pragma once
#include <optional>
#include <string>

#include "io/load_file.hpp"
#include "sparcap/fatigue/sn_curve.hpp"

namespace sparcap::tool::loads {

/// The flags that make a DamageModel; each is empty unless given.
struct DamageOptions {
    std::string curve;
    std::optional<double> m, log_a, knee_cycles, m2, log_a2, cutoff_mpa;
    std::optional<double> thickness_mm, thickness_exponent, reference_thickness_mm;
    std::optional<double> scale, scf, safety_factor, design_fatigue_factor, ultimate_mpa;
};

/// The model for a channel, or nothing if no curve was asked for. Without a scale, the channel's
/// unit has to be one of stress. Throws InputError for flags that do not go together.
std::optional<DamageModel> damage_model(const DamageOptions& options, const Column& channel);

/// The curve in a line of text, such as "dnv-d-air (DNVGL-RP-C203, April 2016)".
std::string curve_text(const DamageOptions& options, const SnCurve& curve);

}  // namespace sparcap::tool::loads
