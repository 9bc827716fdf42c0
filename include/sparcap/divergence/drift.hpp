#pragma once
#include <cstdint>

#include "sparcap/divergence/divergence.hpp"
#include "sparcap/divergence/operating_state.hpp"
#include "sparcap/status.hpp"

namespace sparcap {

struct DriftSettings {
    /// Every channel that shares the allowance of false alarms. The states need no share of their
    /// own, since a window is tested in one of them only.
    std::uint32_t channels = 1;
    float window_seconds = 600.0F;
    float false_alarms_per_year = 0.25F;  ///< Of all channels and states together.
    /// A state learns from its first so many windows, up to 100,000, and is tested meanwhile.
    /// To end commissioning in every state at once, init() the rule again with 0.
    std::uint32_t learning_windows = 500;
    /// A smaller sigma of ln damage is tested as if it were this. A steady channel then ignores
    /// lasting shifts below about a third of it, which the weather alone can cause.
    float least_sigma = 0.35F;
};

/// What all the states of all the channels share.
class DriftRule {
public:
    /// Returns bad_argument, changing nothing, for a setting out of range, or for an allowance
    /// above one false alarm in 1,000 tests. Until it succeeds, nothing is learnt.
    [[nodiscard]] Status init(const DriftSettings& settings) noexcept;

private:
    friend class DriftState;
    float rarity_ = 0.0F;  // -ln of the chance that one climb of the evidence ends in an alarm.
    float least_variance_ = 0.0F;
    std::uint32_t learning_windows_ = 0;
};

/// The design's ln damage in one state, in the unit given to DriftState::update(). `mu` is the mean
/// over weather spread evenly across the state's bins, and `sigma` the scatter in fixed weather.
struct DriftReference {
    float mu = 0.0F;
    float sigma = 0.0F;
    std::uint32_t windows = 0;  ///< How many windows or seeds they came from; 0 if they are exact.
};

enum class DriftStatus : std::uint8_t {
    unseen_state = 0,     ///< No window has had this state.
    no_damage = 1,        ///< The last window did no damage, and was left out.
    too_few_windows = 2,  ///< Fewer than DriftState::least_windows, seen or learnt.
    no_scatter = 3,       ///< The reference's sigma is 0, so there is nothing to test against.
    steady = 4,
    risen = 5,   ///< An alarm: more damage than the reference. It lasts until the evidence is gone.
    fallen = 6,  ///< An alarm: less damage.
};

/// Never NaN. Before `no_scatter` in the order of the statuses, only the counts are set.
struct Drift {
    DriftStatus status = DriftStatus::unseen_state;
    std::uint32_t windows = 0;  ///< Those with damage.
    std::uint32_t learnt_windows = 0;
    LogDamage<float> reference;      ///< At the state's centre.
    LogDamage<float> recent;         ///< Of the last 60 windows or so, moved to the centre.
    float shift = 0.0F;              ///< recent.mu - reference.mu: ln of the ratio of damage.
    float evidence = 0.0F;           ///< An alarm begins at 1 (risen) or -1 (fallen).
    Divergences<float> divergences;  ///< Of recent from reference; 0 with `no_scatter`.
};

/// The drift alarm of one channel in one operating state: a two-sided cumulative sum of what a
/// regression on the wind and the turbulence leaves unexplained. It takes 76 bytes on every target
/// and is valid when zeroed. Both calls take constant time; not thread-safe.
class DriftState {
public:
    static constexpr std::uint32_t least_windows = 20;

    /// Takes one window of this state. `log_damage` is ln of its damage per second, or of any fixed
    /// multiple; if it is not within +-10,000, the window counts as one without damage.
    /// `given` is null for a learnt reference. With one given, only the dependence on the weather
    /// is learnt. Pass the same to every call.
    void update(const DriftRule& rule, const OperatingPoint& point, float log_damage,
                const DriftReference* given = nullptr) noexcept;

    /// As Drift::status, at a fraction of the cost of result().
    DriftStatus status(const DriftReference* given = nullptr) const noexcept;
    Drift result(const DriftReference* given = nullptr) const noexcept;

    /// Lists the fields, for a checkpoint.
    template <typename Io>
    void transfer(Io& io) {
        io(windows_, learnt_, flags_, fit_[0], fit_[1], fit_[2], p00_, p01_, p02_, p11_, p12_, p22_,
           variance_, lagged_, previous_, rise_, fall_, recent_mean_, recent_variance_);
    }

private:
    enum Flag : std::uint32_t { risen = 1, fallen = 2, undamaged = 4 };

    std::uint32_t windows_ = 0;
    std::uint32_t learnt_ = 0;
    std::uint32_t flags_ = 0;
    // Recursive least squares on (1, wind, turbulence): the coefficients, and their covariances
    // over the variance of one window.
    float fit_[3] = {};
    float p00_ = 0.0F, p01_ = 0.0F, p02_ = 0.0F, p11_ = 0.0F, p12_ = 0.0F, p22_ = 0.0F;
    // Of the errors while learning: their mean square, and their mean product with `previous_`,
    // a fading sum of those before.
    float variance_ = 0.0F;
    float lagged_ = 0.0F;
    float previous_ = 0.0F;
    float rise_ = 0.0F, fall_ = 0.0F;  // The two sums, over their threshold.
    float recent_mean_ = 0.0F;
    float recent_variance_ = 0.0F;
};

}  // namespace sparcap
