#include "study/life/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "study/design/design.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t sets = 16;
/// A life that is certain still needs a law with a width.
constexpr double least_scatter = 1e-9;

double score_of(double failed, double sound) {
    return failed < sound ? normal_quantile(failed) : -normal_quantile(sound);
}

Matrix normal_sobol(std::size_t points, std::size_t dimension, const Random& random) {
    Matrix scores = scrambled_sobol(points, dimension, random);
    std::transform(scores[0], scores[0] + points * dimension, scores[0], normal_quantile);
    return scores;
}

/// The centre of each mode's ln life, for each row of scores.
Matrix centres_at(const FatigueComponent& component, const Matrix& scores) {
    const Matrix values = component.quantities.draw(scores);
    Matrix centres(scores.rows(), component.modes.size());
    for (std::size_t row = 0; row < scores.rows(); ++row) {
        for (std::size_t j = 0; j < centres.columns(); ++j) {
            const FatigueMode& mode = component.modes[j];
            centres[row][j] = row == 0 || mode.varies ? mode.log_life(values[row]) : centres[0][j];
            if (std::isnan(centres[row][j])) {
                fail(
                    "{}: the damage of mode '{}' cannot be computed for some values of its "
                    "uncertain numbers; narrow them with min and max",
                    component.place, mode.name);
            }
        }
    }
    return centres;
}

}  // namespace

LifeSimulation::LifeSimulation(const FatigueComponent& component, std::size_t samples,
                               const Random& random)
    : centres_(0, component.modes.size()), shares_(component.modes.size()) {
    for (const FatigueMode& mode : component.modes) {
        scatters_.push_back(std::max(mode.scatter, least_scatter));
    }
    const std::size_t sampled = component.quantities.dimension();
    const std::size_t points = (samples + sets - 1) / sets;
    for (std::size_t set = 0; set < sets; ++set) {
        const Matrix scores = normal_sobol(points, sampled + scatters_.size(), random.stream(set));
        add_lives(component, scores);
        if (sampled > 0) add_wide_draws(component, scores);
    }
    shares_ = scaled(shares_, 1.0 / static_cast<double>(lives_.size()));
    if (sampled == 0) {
        centres_ = centres_at(component, Matrix(1, 1));
        weights_ = {1.0};
    }
}

void LifeSimulation::add_lives(const FatigueComponent& component, const Matrix& scores) {
    Matrix logs = centres_at(component, scores);
    const std::size_t count = logs.columns();
    for (std::size_t row = 0; row < logs.rows(); ++row) {
        for (std::size_t j = 0; j < count; ++j) {
            logs[row][j] += component.modes[j].scatter * scores[row][scores.columns() - count + j];
        }
        const double* first = std::min_element(logs[row], logs[row] + count);
        lives_.push_back(std::exp(*first));
        if (*first < infinity) shares_[first - logs[row]] += 1.0;
    }
}

void LifeSimulation::add_wide_draws(const FatigueComponent& component, Matrix scores) {
    // Wider scores reach rarer failures. This much keeps every weight below e times the mean.
    const std::size_t sampled = scores.columns() - scatters_.size();
    const double widening = 1.0 + 1.0 / static_cast<double>(sampled);
    for (std::size_t row = 0; row < scores.rows(); ++row) {
        const double squares = dot(scores[row], scores[row], sampled);
        weights_.push_back(std::exp(-0.5 * squares * (widening * widening - 1.0)));
        for (std::size_t j = 0; j < sampled; ++j) scores[row][j] *= widening;
    }
    centres_.add_rows(centres_at(component, scores));
}

LifeSimulation::Tails LifeSimulation::tails(double log_years, std::optional<std::size_t> mode,
                                            std::size_t first, std::size_t count) const {
    Tails sum;
    for (std::size_t row = first; row < first + count; ++row) {
        double sound = weights_[row];
        for (std::size_t j = mode.value_or(0); j < (mode ? *mode + 1 : scatters_.size()); ++j) {
            const double z = (log_years - centres_[row][j]) / scatters_[j];
            const double rarer = normal_cdf(-std::fabs(z));
            sum.failed += sound * (z < 0.0 ? rarer : 1.0 - rarer);
            sound *= z < 0.0 ? 1.0 - rarer : rarer;
        }
        sum.sound += sound;
    }
    const double all = sum.failed + sum.sound;
    return {sum.failed / all, sum.sound / all};
}

Chance LifeSimulation::failure_by(double years, std::optional<std::size_t> mode) const {
    const std::size_t parts = is_exact() ? 1 : sets;
    const std::size_t points = centres_.rows() / parts;
    Vector failed, sound;
    for (std::size_t part = 0; part < parts; ++part) {
        const Tails found = tails(std::log(years), mode, part * points, points);
        failed.push_back(found.failed);
        sound.push_back(found.sound);
    }
    const double pf = mean_of(failed);
    Chance chance{pf, pf, pf, -score_of(pf, mean_of(sound))};
    if (is_exact()) {
        // Far out the probability underflows, but the nearest mode still has an index.
        if (!std::isfinite(chance.beta)) {
            double beta = infinity;
            for (std::size_t j = 0; j < scatters_.size(); ++j) {
                if (mode.value_or(j) != j || scatters_[j] <= least_scatter) continue;
                beta = std::min(beta, (centres_[0][j] - std::log(years)) / scatters_[j]);
            }
            if (beta * chance.beta > 0.0) chance.beta = beta;
        }
        return chance;
    }
    const double error = student_quantile(sets - 1, 0.975) * sd_of(failed) / std::sqrt(sets - 1.0);
    chance.low = std::max(0.0, pf - error);
    chance.high = std::min(1.0, pf + error);
    // A mode without a normal part is only counted, and a count of none proves little.
    const bool counted = *std::min_element(scatters_.begin(), scatters_.end()) <= least_scatter;
    if (pf == 0.0 && counted && !mode) chance.high = counted_failure_by(years).high;
    return chance;
}

Chance LifeSimulation::counted_failure_by(double years) const {
    const auto all = static_cast<double>(lives_.size());
    const auto failed = static_cast<double>(
        std::count_if(lives_.begin(), lives_.end(), [&](double life) { return life <= years; }));
    return {failed / all, failed > 0 ? beta_quantile(failed, all - failed + 1, 0.025) : 0.0,
            failed < all ? beta_quantile(failed + 1, all - failed, 0.975) : 1.0,
            -normal_quantile(failed / all)};
}

Lifetime LifeSimulation::lifetime() const {
    // The knots follow the simulated lives where there are enough, and go on at their pace.
    Vector logs;
    for (const double life : lives_) {
        if (life > 0.0 && life < infinity) logs.push_back(std::log(life));
    }
    if (logs.empty()) {
        // Either nothing fails, or it fails sooner than a double can tell.
        return lives_.front() > 0.0 ? Lifetime() : Lifetime({-701.0, -700.0}, {-40.0, 40.0});
    }
    std::sort(logs.begin(), logs.end());
    const auto at = [&](double z) {
        return logs[static_cast<std::size_t>(normal_cdf(z) * static_cast<double>(logs.size()))];
    };
    constexpr int inner = 30, outer = 24;
    const double narrowest = *std::min_element(scatters_.begin(), scatters_.end());
    const double below = std::max(at(-1) - at(-2), narrowest) / 4;
    const double above = std::max(at(2) - at(1), narrowest) / 4;
    Vector knots, scores;
    for (int i = -inner - outer; i <= inner + outer; ++i) {
        const int within = std::clamp(i, -inner, inner);
        knots.push_back(at(0.1 * within) + (i - within) * (i < 0 ? below : above));
        const Tails found = tails(knots.back(), {}, 0, centres_.rows());
        scores.push_back(score_of(found.failed, found.sound));
    }
    return {knots, scores};
}

}  // namespace sparcap::tool::study
