#pragma once
#include <cstddef>

#include "sparcap/status.hpp"

namespace sparcap {

/// Slopes of S-N curves and of damage-equivalent loads lie between these.
constexpr float least_slope = 1.0F;
constexpr float most_slope = 32.0F;

/// Cycles to failure N = 10^log_a * S^-m, for stress ranges S in MPa.
struct SnCurve {
    double m = 0.0;
    double log_a = 0.0;
    double knee_cycles = 0.0;  ///< Beyond this life the second slope holds; 0 for one slope.
    double m2 = 0.0;
    double log_a2 = 0.0;
    double cutoff_mpa = 0.0;  ///< Smaller ranges do no damage.
    double thickness_exponent = 0.0;
    double reference_thickness_mm = 25.0;
};

/// How a channel's cycles become Miner damage.
struct DamageModel {
    SnCurve curve;
    double mpa_per_unit = 1.0;   ///< Nominal stress for one unit of the channel.
    double scf = 1.0;            ///< Stress concentration factor.
    double thickness_mm = 0.0;   ///< Stress grows by (t / t_ref)^k above the reference thickness.
    double safety_factor = 1.0;  ///< On stress ranges.
    double design_fatigue_factor = 1.0;  ///< On the damage that is counted.
    /// Goodman: a range is divided by 1 - |mean stress| / ultimate_mpa. 0 for no correction.
    double ultimate_mpa = 0.0;
    double prior_damage = 0.0;  ///< From before the counting began; added as it is.
};

/// Returns bad_argument for a slope out of range, a factor that is not positive, a negative size
/// or anything not finite.
[[nodiscard]] Status validate(const DamageModel& model) noexcept;

/// The edition that dnv_curve() follows. Later editions may differ.
constexpr const char* dnv_edition = "DNVGL-RP-C203, April 2016";

/// A design curve (the mean less two standard deviations) by its name, in any letter case:
/// "dnv-", a class from b1 to w3, and "-air", "-seawater-cp" or "-free-corrosion".
/// Returns bad_argument, changing nothing, for any other name.
[[nodiscard]] Status dnv_curve(const char* name, SnCurve& curve) noexcept;

/// Writes the name of the nth DNV curve. Returns false past the last.
bool dnv_curve_name(std::size_t nth, char (&name)[24]) noexcept;

}  // namespace sparcap
