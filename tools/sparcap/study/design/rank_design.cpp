#include "study/design/rank_design.hpp"

#include <algorithm>
#include <cmath>

#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

/// Multiply-adds that each search may spend: a fraction of a second, whatever the design's size.
constexpr std::size_t work_limit = 200'000'000;

/// The rank correlations' errors, kept up to date through exchanges.
class CorrelationErrors {
public:
    CorrelationErrors(Ranks& ranks, const Matrix& target)
        : ranks_(ranks), errors_(correlations_of(ranks)) {
        const auto count = static_cast<double>(ranks.front().size());
        per_product_ = 12.0 / (count * (count * count - 1.0));
        tolerance_ = std::max(0.004, 1.0 / count);
        for (std::size_t i = 0; i < ranks.size(); ++i) {
            for (std::size_t j = 0; j < ranks.size(); ++j) errors_[i][j] -= target[i][j];
        }
    }

    bool within_tolerance(std::size_t variable) const {
        return std::all_of(errors_[variable], errors_[variable] + ranks_.size(),
                           [&](double error) { return excess(error) == 0.0; });
    }

    /// How much an exchange would add to the squared errors beyond the tolerance.
    double cost(std::size_t variable, std::size_t a, std::size_t b) const {
        double sum = 0.0;
        for (std::size_t other = 0; other < ranks_.size(); ++other) {
            const double error = errors_[variable][other];
            sum += excess(error + change(variable, other, a, b)) - excess(error);
        }
        return sum;
    }

    void exchange(std::size_t variable, std::size_t a, std::size_t b) {
        for (std::size_t other = 0; other < ranks_.size(); ++other) {
            errors_[variable][other] += change(variable, other, a, b);
            errors_[other][variable] = errors_[variable][other];
        }
        std::swap(ranks_[variable][a], ranks_[variable][b]);
    }

private:
    double excess(double error) const {
        return std::pow(std::max(0.0, std::fabs(error) - tolerance_), 2);
    }

    double change(std::size_t variable, std::size_t other, std::size_t a, std::size_t b) const {
        if (other == variable) return 0.0;
        return per_product_ * (ranks_[variable][b] - ranks_[variable][a]) *
               (ranks_[other][a] - ranks_[other][b]);
    }

    Ranks& ranks_;
    Matrix errors_;
    double per_product_, tolerance_;
};

void iman_conover(Ranks& ranks, const Matrix& normal) {
    std::vector<Vector> scores;
    for (const Vector& column : ranks) scores.push_back(normal_scores(column));
    const Matrix own = correlations_of(scores);
    // With no more points than variables, the scores cannot be made uncorrelated first.
    const Matrix from = is_positive_definite(own) ? cholesky(own) : identity(ranks.size());
    const Matrix to = cholesky(normal);
    Vector white(ranks.size());
    for (std::size_t point = 0; point < ranks.front().size(); ++point) {
        for (std::size_t j = 0; j < ranks.size(); ++j) {
            white[j] = (scores[j][point] - dot(from[j], white.data(), j)) / from[j][j];
            scores[j][point] = dot(to[j], white.data(), j + 1);
        }
    }
    for (std::size_t j = 0; j < ranks.size(); ++j) ranks[j] = ranks_of(scores[j]);
}

/// A pair's term of phi_p, with p = 16.
double closeness(double squared_distance) {
    double term = 1.0 / squared_distance;
    for (int i = 0; i < 3; ++i) term *= term;
    return term;
}

/// From one point to each; infinite to itself, so that it adds nothing to phi_p.
Vector squared_distances(const Ranks& ranks, std::size_t from) {
    Vector sums(ranks.front().size());
    for (const Vector& column : ranks) {
        const double own = column[from];
        for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += std::pow(column[i] - own, 2);
    }
    sums[from] = HUGE_VAL;
    return sums;
}

/// What exchanging the ranks of `a` and `b` in `column` adds to the sum of phi_p.
double crowding_change(const Vector& column, std::size_t a, std::size_t b, const Vector& from_a,
                       const Vector& from_b) {
    double sum = 0.0;
    for (std::size_t i = 0; i < column.size(); ++i) {
        if (i == a || i == b) continue;
        const double shift =
            std::pow(column[i] - column[b], 2) - std::pow(column[i] - column[a], 2);
        sum += closeness(from_a[i] + shift) - closeness(from_a[i]) + closeness(from_b[i] - shift) -
               closeness(from_b[i]);
    }
    return sum;
}

}  // namespace

Vector ranks_of(const Vector& values) {
    const std::vector<std::size_t> order = ascending_order(values);
    Vector ranks(values.size());
    for (std::size_t i = 0; i < order.size(); ++i) ranks[order[i]] = static_cast<double>(i);
    return ranks;
}

void impose_correlation(Ranks& ranks, const Matrix& spearman, const Matrix& normal,
                        Random& random) {
    const std::size_t count = ranks.front().size();
    if (count < 3 || ranks.size() < 2) return;
    iman_conover(ranks, normal);
    CorrelationErrors errors(ranks, spearman);
    const std::size_t rounds =
        std::min(200 * count, work_limit / (4 * ranks.size() * ranks.size()));
    bool done = false;
    for (std::size_t round = 0; round < rounds && !done; ++round) {
        done = true;
        for (std::size_t variable = 0; variable < ranks.size(); ++variable) {
            if (errors.within_tolerance(variable)) continue;
            done = false;
            const std::size_t a = random.below(count);
            const std::size_t b = random.below(count);
            if (errors.cost(variable, a, b) < 0.0) errors.exchange(variable, a, b);
        }
    }
}

void spread_points(Ranks& ranks, const Matrix& spearman, Random& random) {
    constexpr std::size_t tries_per_point = 20;
    const std::size_t count = ranks.front().size();
    if (count < 3 || ranks.size() < 2) return;
    const std::size_t crowded = 1 + count / 8;
    const std::size_t sweep_work = (count + crowded * tries_per_point) * count * (ranks.size() + 8);
    CorrelationErrors errors(ranks, spearman);
    for (std::size_t sweep = 0; sweep < std::min<std::size_t>(200, work_limit * 4 / sweep_work);
         ++sweep) {
        Vector room(count);
        for (std::size_t i = 0; i < count; ++i) {
            for (const double squared : squared_distances(ranks, i)) room[i] -= closeness(squared);
        }
        std::vector<std::size_t> worst = ascending_order(room);
        worst.resize(crowded);
        for (const std::size_t a : worst) {
            const Vector from_a = squared_distances(ranks, a);
            for (std::size_t attempt = 0; attempt < tries_per_point; ++attempt) {
                const std::size_t variable = random.below(ranks.size());
                const std::size_t b = random.below(count);
                if (a == b || errors.cost(variable, a, b) > 0.0) continue;
                const Vector from_b = squared_distances(ranks, b);
                if (crowding_change(ranks[variable], a, b, from_a, from_b) >= 0.0) continue;
                errors.exchange(variable, a, b);
                break;
            }
        }
    }
}

}  // namespace sparcap::tool::study
