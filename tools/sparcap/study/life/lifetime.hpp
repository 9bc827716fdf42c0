#pragma once
#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// The law of a time to failure, in years. It is kept as the normal score of F against ln t, in
/// rising cubic pieces, which holds a lognormal law exactly and both tails of any other well.
class Lifetime {
public:
    /// Of something that never fails.
    Lifetime() = default;
    /// `log_years` rise. Where a score is not finite, the point is left out.
    Lifetime(const Vector& log_years, const Vector& scores);

    double cdf(double years) const;
    double survival(double years) const;
    /// Per year.
    double density(double years) const;
    /// Infinite where F never reaches `p`, as with stress ranges below a cut-off.
    double quantile(double p) const;
    /// The reliability index: -Phi^-1(cdf).
    double beta(double years) const;

private:
    struct Score {
        double value, slope;
    };
    Score score_at(double log_years) const;

    Vector log_years_, scores_, slopes_;
};

}  // namespace sparcap::tool::study
