#pragma once
#include <cstdint>

namespace sparcap {

/// An estimate with the ends of its 95 % band.
struct Band {
    double estimate;
    double low;
    double high;
};

/// Where an exceedance rate comes from, or why there is none.
/// The values are those of `sparcap_basis` in the C API.
enum class Basis : std::uint8_t {
    fitted = 0,          ///< Extrapolated along the tail.
    counted = 1,         ///< The limit was passed, so its exceedances were counted.
    too_few_events = 2,  ///< No rate.
    no_scatter = 3,      ///< No rate: the signal, or the top of it, does not vary.
    wrong_side = 4,      ///< No rate: the signal was never on the safe side of the limit.
};

constexpr bool has_rate(Basis basis) noexcept { return basis <= Basis::counted; }

/// Doubts about a rate, as bits. The values are those of `sparcap_doubt` in the C API.
namespace doubt {
constexpr std::uint32_t few_events = 1;     ///< The fit rests on under 50 events.
constexpr std::uint32_t trend = 2;          ///< The events drift: the record is not stationary.
constexpr std::uint32_t outlier = 4;        ///< The highest events stand far apart from the rest.
constexpr std::uint32_t poor_fit = 8;       ///< The tail's form does not describe the events.
constexpr std::uint32_t far_limit = 16;     ///< The rate is under 1e-4 in the time observed.
constexpr std::uint32_t often_beyond = 32;  ///< Most events pass the limit.
}  // namespace doubt

/// The rate of `events` counted in `hours`, with Byar's approximation to its Poisson band.
Band counted_rate(double events, double hours) noexcept;

/// The chance of at least one exceedance in so many hours.
Band probability_within(const Band& rate_per_hour, double hours) noexcept;

}  // namespace sparcap
