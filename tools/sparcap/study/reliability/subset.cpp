#include "study/reliability/subset.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/parallel.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t chain_length = 10;
constexpr double least_probability = 1e-30;

/// Chains that keep the standard normal law within {margin <= level}, in any dimension.
class Chains {
public:
    Chains(const Mode& mode, Random& random) : mode_(mode), random_(random) {}

    /// Margins with NaN as the lowest of all.
    Vector evaluate(const Matrix& at) {
        Vector values = mode_.margins(at);
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (!std::isnan(values[i])) continue;
            values[i] = -infinity;
            if (undefined_at.empty()) undefined_at = at.row(i);
        }
        return values;
    }

    /// Starts `count` chains, evenly from the rows of `from` that are within the level.
    void start(const Matrix& from, const Vector& from_margins, double level, std::size_t count) {
        level_ = level;
        std::vector<std::size_t> seeds;
        for (const std::size_t i : random_.permutation(from.rows())) {
            if (from_margins[i] <= level) seeds.push_back(i);
        }
        points = Matrix(0, from.columns());
        margins.clear();
        for (std::size_t i = 0; i < count; ++i) {
            points.add_row(from[seeds[i % seeds.size()]]);
            margins.push_back(from_margins[seeds[i % seeds.size()]]);
        }
    }

    void step() {
        const double memory = std::sqrt(1.0 - stride_ * stride_);
        Matrix trials = random_.normals(points.rows(), points.columns());
        for (std::size_t k = 0; k < points.rows() * points.columns(); ++k) {
            trials[0][k] = memory * points[0][k] + stride_ * trials[0][k];
        }
        const Vector values = evaluate(trials);
        double accepted = 0.0;
        for (std::size_t i = 0; i < points.rows(); ++i) {
            if (values[i] > level_) continue;
            std::copy_n(trials[i], points.columns(), points[i]);
            margins[i] = values[i];
            accepted += 1.0 / static_cast<double>(points.rows());
        }
        constexpr double best_acceptance = 0.4;
        stride_ = std::min(1.0, stride_ * std::exp(accepted - best_acceptance));
    }

    Matrix points;
    Vector margins;
    Vector undefined_at;

private:
    const Mode& mode_;
    Random& random_;
    double level_ = 0.0;
    double stride_ = 0.6;
};

/// The level that keeps a tenth of the samples, or as near as equal margins allow.
std::optional<double> next_level(Vector margins) {
    std::sort(margins.begin(), margins.end());
    const std::size_t kept = margins.size() / chain_length;
    const double level = margins[kept];
    // The sample that sets the level must not count as within it, nor its copies in a chain that
    // stood still: that would bias pf upwards at every level.
    if (margins[kept / 2] < level) return std::nextafter(level, -infinity);
    if (level < margins.back()) return level;
    const auto plateau = std::lower_bound(margins.begin(), margins.end(), level);
    if (plateau == margins.begin()) return std::nullopt;
    return *(plateau - 1);
}

}  // namespace

SubsetRun run_subset(const Mode& mode, std::size_t samples_per_level, Random random) {
    constexpr int most_levels = 60;
    Chains chains(mode, random);
    Matrix points = random.normals(samples_per_level, mode.dimension());
    Vector margins = chains.evaluate(points);
    const auto share_within = [&](double level) {
        const auto within = [&](double margin) { return margin <= level; };
        return static_cast<double>(std::count_if(margins.begin(), margins.end(), within)) /
               static_cast<double>(margins.size());
    };
    SubsetRun run;
    for (int depth = 0; depth < most_levels && run.probability > least_probability; ++depth) {
        const std::optional<double> level = next_level(margins);
        if (!level || *level < 0.0) break;
        run.probability *= share_within(*level);
        chains.start(points, margins, *level, samples_per_level / chain_length);
        points = Matrix(0, mode.dimension());
        margins.clear();
        for (std::size_t i = 0; i < chain_length; ++i) {
            chains.step();
            points.add_rows(chains.points);
            margins.insert(margins.end(), chains.margins.begin(), chains.margins.end());
        }
    }
    run.failures = failing(points, margins);
    if (!run.failures.empty()) {
        run.probability *=
            static_cast<double>(run.failures.rows()) / static_cast<double>(points.rows());
    }
    run.undefined_at = chains.undefined_at;
    return run;
}

Matrix settle_in_failure(const Mode& mode, const Matrix& starts, Random random) {
    constexpr std::size_t chain_count = 100;
    constexpr int steps = 200, burn_in = 100, steps_apart = 10;
    Chains chains(mode, random);
    const double below_zero = -std::numeric_limits<double>::denorm_min();
    chains.start(starts, Vector(starts.rows(), below_zero), below_zero, chain_count);
    Matrix settled;
    for (int i = 1; i <= steps; ++i) {
        chains.step();
        if (i > burn_in && i % steps_apart == 0) settled.add_rows(chains.points);
    }
    return settled;
}

double subset_cost(double pf, double cov) {
    return 30.0 * std::pow(std::max(1.0, -std::log10(pf)) / cov, 2);
}

ModeTally sample_subsets(const Mode& mode, const Settings& settings) {
    constexpr std::size_t least_runs = 24;
    constexpr std::size_t samples_per_level = 2000;
    ModeTally total;
    for (std::size_t done = 0, more = least_runs; more > 0;) {
        std::vector<ModeTally> tallies(more);
        run_in_parallel(more, settings.threads, [&](std::size_t i) {
            Random random = settings.random.stream(done + i);
            const SubsetRun run = run_subset(mode, samples_per_level, random.stream(0));
            if (!run.undefined_at.empty()) {
                mode.system().refuse_undefined(mode.index(), mode.in_system(run.undefined_at));
            }
            const std::size_t count = run.failures.rows();
            const double weight =
                run.probability / static_cast<double>(std::max<std::size_t>(count, 1));
            ModeTally tally = ModeTally::of(mode, run.failures, Vector(count, weight), random);
            // The run, not each of its points, is the independent value.
            const double own = count == 0 ? 0.0 : run.probability;
            const double part = count == 0 ? 0.0 : own * (tally.part.sum / tally.own.sum);
            tally.own = {1.0, own, own * own};
            tally.part = {1.0, part, part * part};
            if (done + i >= least_runs / mode.system().count() + 1) tally.failures = {};
            tally.samples = samples_per_level * std::ceil(1e-9 - std::log10(run.probability));
            tallies[i] = std::move(tally);
        });
        for (const ModeTally& tally : tallies) total.merge(tally);
        done += more;
        if (total.own.sum == 0.0) break;
        more =
            next_round(done, total.count_for(settings.cov),
                       std::floor(settings.max_calls / total.samples * static_cast<double>(done)));
    }
    return total;
}

}  // namespace sparcap::tool::study
