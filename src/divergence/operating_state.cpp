#include "../math/bits.hpp"

#include "sparcap/divergence/operating_state.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

/// Appends to `state` the bin nearest to `place`, and leaves in `place` the distance from it.
SPARCAP_NOINLINE bool take_bin(std::uint32_t bins, float& place, std::uint32_t& state) noexcept {
    constexpr float farthest = 8.5F;
    const auto last = static_cast<float>(bins - 1);
    if (!(place >= -farthest && place <= last + farthest)) return false;
    const auto bin = static_cast<std::uint32_t>(place < 0 ? 0 : place > last ? last : place + 0.5F);
    place -= static_cast<float>(bin);
    state = state * bins + bin;
    return true;
}

}  // namespace

Status validate(const StateBins& bins) noexcept {
    constexpr std::uint32_t most_bins = 64;
    const bool valid = bins.wind_bins <= most_bins && bins.turbulence_bins <= most_bins &&
                       bins.wind_step > 0 && bins.first_turbulence > 0 &&
                       bins.turbulence_ratio > 1 &&
                       detail::is_finite(bins.first_wind + bins.wind_step + bins.first_turbulence +
                                         bins.turbulence_ratio);
    return valid ? Status::ok : Status::bad_argument;
}

bool locate(const StateBins& bins, float wind_mean, float wind_sd, OperatingPoint& point) noexcept {
    point = {};
    if (bins.wind_bins == 0) {
        wind_mean = 10.0F;
    } else {
        point.wind = (wind_mean - bins.first_wind) / bins.wind_step;
        if (!take_bin(bins.wind_bins, point.wind, point.state)) return false;
    }
    if (bins.turbulence_bins == 0) return true;
    const float turbulence = wind_sd / (0.75F * wind_mean + 5.6F);
    point.turbulence =
        math::log(turbulence / bins.first_turbulence) / math::log(bins.turbulence_ratio);
    return take_bin(bins.turbulence_bins, point.turbulence, point.state);
}

}  // namespace sparcap
