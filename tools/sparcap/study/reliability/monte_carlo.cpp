#include "study/reliability/monte_carlo.hpp"

#include <algorithm>
#include <cmath>

#include "io/parallel.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t batch_size = 1000;
constexpr std::size_t first_batches = 4;
constexpr std::size_t least_batches = 16;
constexpr std::size_t kept_failures = 4000;

/// Makes a Latin hypercube of the first axes. That narrows the error of a large pf, and the
/// binomial interval stays valid.
void stratify(Matrix& points, Random& random) {
    constexpr std::size_t most_axes = 32;
    for (std::size_t j = 0; j < std::min(points.columns(), most_axes); ++j) {
        const std::vector<std::size_t> strata = random.permutation(points.rows());
        for (std::size_t i = 0; i < points.rows(); ++i) {
            points[i][j] = random.normal_in_stratum(strata[i], points.rows());
        }
    }
}

}  // namespace

MonteCarlo::MonteCarlo(const FailureModes& modes, const Settings& settings)
    : modes_(modes), settings_(settings) {
    counts_.modes = counts_.parts = Vector(modes.count());
    const std::vector<Counts> first = add_batches(first_batches);
    correlation_ = identity(1);
    if (modes.count() == 1) return;
    std::vector<Vector> scores(modes.count());
    for (std::size_t mode = 0; mode < modes.count(); ++mode) {
        for (const Counts& batch : first) {
            scores[mode].insert(scores[mode].end(), batch.margins[mode],
                                batch.margins[mode] + batch_size);
        }
        scores[mode] = normal_scores(scores[mode]);
    }
    correlation_ = correlations_of(scores);
}

MonteCarlo::Counts MonteCarlo::sample_batch(std::size_t number, bool keep_failures) const {
    Random random = settings_.random.stream(number);
    Matrix points = random.normals(batch_size, modes_.dimension());
    if (number < least_batches) stratify(points, random);
    Matrix margins = modes_.all_margins(points);
    Counts counts{batch_size,
                  0.0,
                  Vector(modes_.count()),
                  Vector(modes_.count()),
                  Matrix(0, points.columns()),
                  {}};
    for (std::size_t i = 0; i < batch_size; ++i) {
        double together = 0.0;
        for (std::size_t mode = 0; mode < margins.rows(); ++mode) {
            together += fails(margins[mode][i]) ? 1.0 : 0.0;
        }
        if (together == 0.0) continue;
        ++counts.system;
        if (keep_failures) counts.failures.add_row(points[i]);
        for (std::size_t mode = 0; mode < margins.rows(); ++mode) {
            if (std::isnan(margins[mode][i])) modes_.refuse_undefined(mode, points.row(i));
            if (!fails(margins[mode][i])) continue;
            ++counts.modes[mode];
            counts.parts[mode] += 1.0 / together;
        }
    }
    if (number < first_batches) counts.margins = std::move(margins);
    return counts;
}

std::vector<MonteCarlo::Counts> MonteCarlo::add_batches(std::size_t count) {
    std::vector<Counts> batches(count);
    const bool keep_failures = counts_.failures.rows() < kept_failures;
    run_in_parallel(count, settings_.threads,
                    [&](std::size_t i) { batches[i] = sample_batch(batches_ + i, keep_failures); });
    batches_ += count;
    for (const Counts& batch : batches) {
        counts_.samples += batch.samples;
        counts_.system += batch.system;
        history_.note(counts_.samples, {counts_.samples, counts_.system, counts_.system});
        counts_.failures.add_rows(batch.failures);
        for (std::size_t mode = 0; mode < modes_.count(); ++mode) {
            counts_.modes[mode] += batch.modes[mode];
            counts_.parts[mode] += batch.parts[mode];
        }
    }
    return batches;
}

void MonteCarlo::refine() {
    for (;;) {
        const Tally tally{counts_.samples, counts_.system, counts_.system};
        const double needed =
            std::max<double>(least_batches, tally.count_for(settings_.cov) / batch_size);
        const std::size_t more = next_round(batches_, needed, settings_.max_calls / batch_size);
        if (more == 0) return;
        add_batches(more);
    }
}

Analysis MonteCarlo::analysis() const {
    Analysis result{"mc", system(), {}, correlation_, {}, {}, History::of_sum({history_})};
    for (std::size_t mode = 0; mode < modes_.count(); ++mode) {
        result.modes.push_back({"mc",
                                counted_probability(counts_.modes[mode], counts_.samples),
                                counts_.parts[mode] / counts_.samples,
                                {}});
    }
    result.failures.add({counts_.failures, Vector(counts_.failures.rows(), 1.0)}, result.system.pf);
    return result;
}

}  // namespace sparcap::tool::study
