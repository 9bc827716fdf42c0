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
/// Whether no valid sample of the channel was on the safe side of the limit.
bool on_wrong_side(const LimitWatch& watch, const Limit& limit) noexcept;
/// doubt::far_limit, or 0.
std::uint32_t far_limit_doubt(const Monitor& monitor, const sparcap_band& rate) noexcept;

/// The mean of the states' rates, by their weights, over those that have one.
struct LongTermRate {
    sparcap_band sum{};
    double weight = 0.0;
    double largest_term = 0.0;
    sparcap_basis basis = SPARCAP_TOO_FEW_EVENTS;  ///< Of the largest term, or why there is none.

    void add(const sparcap_band& rate, sparcap_basis its_basis, double its_weight) noexcept;
    /// NaN if no state has a rate.
    sparcap_band mean() const noexcept;
};

/// Finds, by bisection, the six levels at which the ends and the middle of a falling band of rates
/// reach once in 1 and in 50 years. It is told the rate of one state at one level at a time.
class ReturnLevelSearch {
public:
    static constexpr std::uint32_t rates_a_slice = 48;

    /// Adds a state's tail, which starts at `cut_on` and changes over distances like `scale`.
    /// With none, the search is done.
    void include(float cut_on, float scale) noexcept;
    bool done() const noexcept { return found_ == targets; }
    std::uint32_t state() const noexcept { return state_; }
    float level() const noexcept;
    /// The rate in state() at level(); null for a state without a tail.
    void tell(const LogRate* log_rate, const RiskResults& results, std::uint32_t states) noexcept;
    /// Writes offset + factor * level.
    void write(float offset, float factor, sparcap_limit& limit) const noexcept;

private:
    static constexpr std::uint32_t targets = 6;
    float origin_ = 0.0F;
    float reach_ = 0.0F;
    float position_ = 0.0F;
    float surplus_ = 0.0F;  // Of the states so far, weight times (events in the period - 1).
    std::uint32_t state_ = 0;
    std::uint32_t halvings_ = 0;
    std::uint32_t found_ = targets;
    float levels_[targets] = {};
};

}  // namespace sparcap::detail
