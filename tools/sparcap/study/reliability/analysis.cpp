#include "study/reliability/analysis.hpp"

#include <algorithm>
#include <cmath>

#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {

Probability counted_probability(double failures, double samples) {
    const double pf = failures / samples;
    const double survivals = samples - failures;
    return {pf, failures == 0.0 ? 0.0 : beta_quantile(failures, survivals + 1.0, 0.025),
            survivals == 0.0 ? 1.0 : beta_quantile(failures + 1.0, survivals, 0.975),
            failures == 0.0 ? not_a_number : std::sqrt((1.0 - pf) / failures)};
}

Probability estimated_probability(double pf, double sd, double half_width) {
    const double factor = std::exp(half_width / pf);
    return {std::min(pf, 1.0), std::min(pf, 1.0) / factor, std::min(pf * factor, 1.0), sd / pf};
}

void Tally::merge(const Tally& other) {
    count += other.count;
    sum += other.sum;
    squares += other.squares;
}

double Tally::error() const {
    return std::sqrt(std::max(0.0, squares / count - mean() * mean()) / (count - 1.0));
}

double Tally::half_width() const { return student_quantile(count - 1.0, 0.975) * error(); }

double Tally::count_for(double cov) const {
    return sum > 0.0 && cov > 0.0 ? count * std::pow(error() / (mean() * cov), 2) : infinity;
}

void History::note(double samples, const Tally& tally) {
    if (tally.count < 3.0) return;  // Too few for an error.
    if (entries_.empty() || samples > 1.1 * entries_.back().first) {
        entries_.emplace_back(samples, tally);
    }
}

std::vector<Stage> History::of_sum(const std::vector<History>& terms) {
    std::size_t length = 0;
    for (const History& term : terms) length = std::max(length, term.entries_.size());
    std::vector<Stage> stages;
    for (std::size_t i = 0; i < length; ++i) {
        double samples = 0.0, pf = 0.0, sd = 0.0;
        for (const History& term : terms) {
            if (term.entries_.empty()) continue;
            const auto& [drawn, tally] = term.entries_[i * term.entries_.size() / length];
            samples += drawn;
            pf += tally.mean();
            sd = std::hypot(sd, tally.error());
        }
        if (pf > 0.0) stages.push_back({samples, estimated_probability(pf, sd, 1.96 * sd)});
    }
    return stages;
}

std::size_t next_round(std::size_t done, double needed, double most) {
    constexpr double most_at_once = 4096.0;  // Each batch's result waits in memory for its round.
    const auto so_far = static_cast<double>(done);
    if (needed <= so_far) return 0;
    const double goal = std::min({1.1 * needed, 4.0 * so_far, so_far + most_at_once, most});
    return static_cast<std::size_t>(std::max(0.0, std::ceil(goal - so_far)));
}

void FailureSample::add(const FailureSample& other, double total) {
    const double sum = sum_of(other.weights);
    if (!(sum > 0.0)) return;
    points.add_rows(other.points);
    for (const double weight : other.weights) weights.push_back(weight / sum * total);
}

FailureSample FailureSample::thinned(double count) const {
    const double step = sum_of(weights) / count;
    FailureSample kept{Matrix(0, points.columns()), {}};
    double owed = 0.5 * step;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        owed += weights[i];
        const double copies = std::floor(owed / step);
        if (copies < 1.0) continue;
        owed -= copies * step;
        kept.points.add_row(points[i]);
        kept.weights.push_back(copies * step);
    }
    return kept;
}

ModeTally ModeTally::of(const Mode& mode, const Matrix& failing_points, const Vector& weights,
                        Random& random) {
    ModeTally tally;
    tally.failures = {mode.in_system(failing_points, random), weights};
    const Matrix margins =
        mode.system().count() > 1 ? mode.system().all_margins(tally.failures.points) : Matrix();
    for (std::size_t i = 0; i < weights.size(); ++i) {
        double together = 1.0;
        for (std::size_t other = 0; other < margins.rows(); ++other) {
            if (other != mode.index() && fails(margins[other][i])) ++together;
        }
        tally.failures.weights[i] /= together;
        tally.own.add(weights[i]);
        tally.part.add(tally.failures.weights[i]);
    }
    return tally;
}

void ModeTally::merge(const ModeTally& other) {
    own.merge(other.own);
    part.merge(other.part);
    samples += other.samples;
    history.note(samples, part);
    failures.points.add_rows(other.failures.points);
    failures.weights.insert(failures.weights.end(), other.failures.weights.begin(),
                            other.failures.weights.end());
    undefined += other.undefined;
    if (undefined_at.empty()) undefined_at = other.undefined_at;
}

double ModeTally::count_for(double cov) const {
    return std::max(own.count_for(cov), part.count_for(cov));
}

}  // namespace sparcap::tool::study
