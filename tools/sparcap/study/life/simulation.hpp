#pragma once
#include <cstddef>
#include <optional>

#include "study/life/component.hpp"
#include "study/life/lifetime.hpp"
#include "study/random.hpp"

namespace sparcap::tool::study {

/// A probability and its 95 % interval.
struct Chance {
    double value = 0.0, low = 0.0, high = 0.0;
    double beta = 0.0;
};

/// Draws of a component's life. Given a draw, each mode's ln life is still normal, and
/// probabilities integrate that part exactly; where nothing else is uncertain, so are they.
class LifeSimulation {
public:
    /// Rounds `samples` up to a whole number of independently scrambled Sobol sets.
    LifeSimulation(const FatigueComponent& component, std::size_t samples, const Random& random);

    bool is_exact() const { return centres_.rows() == 1; }
    /// Of the component, or of one mode as if it were alone.
    Chance failure_by(double years, std::optional<std::size_t> mode = {}) const;
    Lifetime lifetime() const;

    /// Plain Monte Carlo lifetimes in years, with nothing integrated.
    const Vector& lives() const { return lives_; }
    Chance counted_failure_by(double years) const;
    /// The share of them that each mode ended.
    const Vector& shares() const { return shares_; }

private:
    struct Tails {
        double failed = 0.0, sound = 0.0;
    };
    void add_lives(const FatigueComponent& component, const Matrix& scores);
    void add_wide_draws(const FatigueComponent& component, Matrix scores);
    Tails tails(double log_years, std::optional<std::size_t> mode, std::size_t first,
                std::size_t count) const;

    Vector scatters_;
    Matrix centres_;  // Of ln life: a row for each draw, and a column for each mode.
    Vector weights_;  // Of those draws.
    Vector lives_, shares_;
};

}  // namespace sparcap::tool::study
