#pragma once
#include "../math/bits.hpp"

#include "monitor.hpp"
#include "sparcap/extremes/tail_fit.hpp"

namespace sparcap::detail {

constexpr sparcap_band no_band = {unknown, unknown, unknown};

/// What either estimator makes of a LimitWatch.
struct RiskResults {
    sparcap_extremes system{};
    sparcap_limit* limits = nullptr;
    sparcap_state* states = nullptr;

    /// Fills in all that needs no fit: the states' weights and times, and the limits' levels.
    void prepare(const Monitor& monitor) noexcept;
};

template <>
inline constexpr std::size_t footprint<sparcap_limit> = 120;
template <>
inline constexpr std::size_t footprint<sparcap_state> = 104;

inline sparcap_band to_c(const Band& band) noexcept { return {band.estimate, band.low, band.high}; }
inline sparcap_basis to_c(Basis basis) noexcept { return static_cast<sparcap_basis>(basis); }
inline bool has_rate(sparcap_basis basis) noexcept { return basis <= SPARCAP_COUNTED; }

double hours_in(const Monitor& monitor, std::uint64_t steps) noexcept;
sparcap_band rate_of(const LogRate& log_rate) noexcept;
void add_scaled(sparcap_band& sum, const sparcap_band& term, double factor) noexcept;
sparcap_band scaled(const sparcap_band& band, double factor) noexcept;
/// Whether no valid sample of the channel was on the safe side of the limit.
bool on_wrong_side(const LimitWatch& watch, const Limit& limit) noexcept;
/// doubt::far_limit, or 0.
std::uint32_t far_limit_doubt(const Monitor& monitor, const sparcap_band& rate) noexcept;

/// Finds, by bisection, the six levels at which the ends and the middle of a falling band of rates
/// reach once in 1 and in 50 years. It is told the rates at one level at a time.
class ReturnLevelSearch {
public:
    /// The levels lie above `origin`, and the rates change over distances like `scale`.
    void start(float origin, float scale) noexcept;
    bool done() const noexcept { return found_ == targets; }
    float level() const noexcept;
    /// Of one term of the sum over states, the rate that the search is now following.
    float pick(const LogRate& log_rate) const noexcept;
    void tell(float rate_per_hour) noexcept;
    /// Writes offset + factor * level.
    void write(float offset, float factor, sparcap_limit& limit) const noexcept;

private:
    static constexpr std::uint32_t targets = 6;
    float origin_ = 0.0F;
    float scale_ = 0.0F;
    float position_ = 0.0F;
    std::uint32_t halvings_ = 0;
    std::uint32_t found_ = targets;
    float levels_[targets] = {};
};

/// How many levels a slice may try, each over so many states.
inline std::uint32_t levels_a_slice(std::uint32_t states) noexcept { return 1 + 40 / states; }

}  // namespace sparcap::detail
