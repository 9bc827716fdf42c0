#pragma once
#include <functional>

#include "study/distribution.hpp"
#include "study/life/lifetime.hpp"

namespace sparcap::tool::system {

using study::infinity;
using study::not_a_number;

/// The state of a part at one time. Both probabilities are kept, since either may be tiny.
struct Chance {
    double failed = 0.0;
    double sound = 1.0;
    double density = 0.0;  ///< The slope of `failed`, just before that time.

    Chance opposite() const { return {sound, failed, -density}; }
};

/// The law of a time of failure. A part may have failed from the start, and may never fail.
class Lifetime {
public:
    /// Failed from the start with this probability, and otherwise never.
    explicit Lifetime(double probability = 0.0);
    static Lifetime exponential(double rate);
    /// What the law puts below zero has failed from the start.
    static Lifetime of(const study::Distribution& law, double shift = 0.0);
    static Lifetime of(const study::Lifetime& law);

    /// This law, for a part that was sound at one time and had failed by a later one. Either may
    /// be infinite, for "not known". The probability of that, chance_between(), must not be 0.
    Lifetime given(double sound_at, double failed_by) const;
    double chance_between(double sound_at, double failed_by) const;

    Chance at(double time) const { return at_(time); }
    /// The time by which the share `p` has failed; it may be infinite.
    double quantile(double p) const { return quantile_(p); }
    bool is_constant() const { return horizon_ == 0.0; }
    /// The rate of an exponential law; 0 for any other.
    double rate() const { return rate_; }
    /// A time after which nothing changes that a double could show.
    double horizon() const { return horizon_; }

private:
    std::function<Chance(double)> at_;
    std::function<double(double)> quantile_;
    double rate_ = 0.0;
    double horizon_ = 0.0;
};

}  // namespace sparcap::tool::system
