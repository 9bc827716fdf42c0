#pragma once
#include <cstdint>

#include "sparcap/status.hpp"

namespace sparcap {

/// Sorts windows into operating states by mean wind and turbulence. The bins at each end are open.
///
/// Turbulence is sd / (0.75 wind + 5.6 m/s), which has the form of the reference intensity of
/// IEC 61400-1 and so changes little with the wind. Without a mean wind, 10 m/s stands in.
struct StateBins {
    std::uint32_t wind_bins = 13;       ///< Up to 64; 0 where the mean wind is not measured.
    float first_wind = 2.0F;            ///< The centre of the first bin, in m/s.
    float wind_step = 2.0F;             ///< From one centre to the next, in m/s.
    std::uint32_t turbulence_bins = 3;  ///< Up to 64; 0 where the wind's sd is not measured.
    float first_turbulence = 0.06F;     ///< The centre of the first bin.
    float turbulence_ratio = 1.6F;      ///< Of each centre to the one before.

    /// The states are numbered wind bin * turbulence bins + turbulence bin.
    constexpr std::uint32_t states() const noexcept {
        return (wind_bins > 0 ? wind_bins : 1) * (turbulence_bins > 0 ? turbulence_bins : 1);
    }
};

/// A window's state, and its place there. All zeros is the centre of the first state.
struct OperatingPoint {
    std::uint32_t state = 0;
    float wind = 0.0F;        ///< From the bin's centre, in bins.
    float turbulence = 0.0F;  ///< From the bin's centre, in bins.
};

/// Returns bad_argument for too many bins, a step or a first turbulence that is not positive, a
/// ratio that is not above 1, or anything not finite.
[[nodiscard]] Status validate(const StateBins& bins) noexcept;

/// Places a window by the mean and the standard deviation of its wind, in m/s, among valid bins.
/// Constant time. Returns false if a measured quantity is not finite, the sd is not positive, or
/// either lies more than 8 bins beyond the ends: such a window belongs to no state.
[[nodiscard]] bool locate(const StateBins& bins, float wind_mean, float wind_sd,
                          OperatingPoint& point) noexcept;

}  // namespace sparcap
