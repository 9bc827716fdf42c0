#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/parallel.hpp"
#include "study/reliability/importance.hpp"
#include "study/reliability/methods.hpp"
#include "study/reliability/monte_carlo.hpp"
#include "study/reliability/subset.hpp"

namespace sparcap::tool::study {
namespace {

enum class Means : std::uint8_t { importance, subsets, either };

/// One mode, sampled on its own.
struct Finding {
    std::string method;
    ModeTally tally;
    double upper_bound = 1.0;  ///< Where no failure was found.
    std::string doubt;
    /// Widens the interval. Weights are skewed, so a run that lacks the rare large ones has both
    /// too low a mean and too low a variance.
    double allowance = 0.0;

    bool found() const { return tally.own.sum > 0.0; }
    Probability probability() const {
        if (!found()) return {0.0, 0.0, upper_bound};
        return estimated_probability(tally.own.mean(), tally.own.error(),
                                     tally.own.half_width() + allowance);
    }
};

/// The last resort for a margin with no slope: nothing but counting.
Finding count_failures(const Mode& mode, const Settings& settings) {
    constexpr std::size_t batch_size = 1000;
    const double samples =
        std::min(settings.max_calls, 1e7 / static_cast<double>(mode.dimension() + 2));
    std::vector<ModeTally> tallies(static_cast<std::size_t>(samples) / batch_size + 1);
    run_in_parallel(tallies.size(), settings.threads, [&](std::size_t i) {
        Random random = settings.random.stream(i);
        const Matrix points = random.normals(batch_size, mode.dimension());
        const Matrix failures = failing(points, mode.margins(points));
        tallies[i] = ModeTally::of(mode, failures, Vector(failures.rows(), 1.0), random);
        tallies[i].samples = tallies[i].own.count = tallies[i].part.count = batch_size;
    });
    Finding finding{"mc", {}, 1.0, ""};
    for (const ModeTally& tally : tallies) finding.tally.merge(tally);
    finding.upper_bound = counted_probability(0.0, finding.tally.own.count).high;
    return finding;
}

/// `deepest` is the probability of the last level that a subset simulation reached in vain.
Finding without_failure(const Mode& mode, const Settings& settings, double deepest) {
    if (deepest > 1e-9) return count_failures(mode, settings);
    // After many levels, one run's probability is good to a few powers of ten only.
    return {"subset", {}, std::pow(deepest, 2.0 / 3.0), ""};
}

Finding by_subsets(const Mode& mode, const Settings& settings) {
    Finding finding{"subset", sample_subsets(mode, settings), 1.0, ""};
    if (finding.found()) return finding;
    return without_failure(mode, settings, run_subset(mode, 1000, settings.random).probability);
}

Finding by_importance(const Mode& mode, ImportanceSampler& sampler, const Settings& settings,
                      bool may_switch) {
    if (!sampler.found_failure()) return without_failure(mode, settings, sampler.upper_bound());
    const auto satisfied = [&] {
        return sampler.samples_needed(settings.cov) <= sampler.tally().own.count;
    };
    if (may_switch) {
        sampler.sample(settings, 0.0);
        const double pf = std::max(sampler.tally().own.mean(), 1e-30);
        const double alternative = std::min(subset_cost(pf, settings.cov), settings.max_calls);
        if (sampler.samples_needed(settings.cov) < 2.0 * alternative) {
            sampler.sample(settings, std::min(2.0 * alternative, settings.max_calls));
        }
        const bool better_by_subsets = sampler.samples_needed(0.05) > subset_cost(pf, 0.05);
        if (!satisfied() && better_by_subsets) {
            Finding finding = by_subsets(mode, settings.stream(UINT64_MAX));
            // Either method errs by missing a region, so a clearly lower answer is the wrong one.
            const Tally& own = sampler.tally().own;
            const Probability other = finding.probability();
            const bool vaguer = other.cov > 0.1 && other.cov * own.mean() > own.error();
            if (finding.found() && !vaguer && other.high > own.mean() - own.half_width()) {
                return finding;
            }
        }
    }
    sampler.sample(settings, settings.max_calls);
    // At 95 %, a kind of sample that was never drawn may have been due up to three times.
    Finding finding{"importance", sampler.tally(), 1.0, "", 3.0 * sampler.largest_step()};
    if (!finding.found()) return count_failures(mode, settings);
    if (sampler.samples_needed(1.0) > sampler.tally().own.count) {
        finding.doubt =
            "importance sampling seldom reaches some of its failures, so pf may be "
            "above its interval; compare --method subset";
    }
    return finding;
}

std::vector<Finding> sample_apart(const FailureModes& modes, const std::vector<std::size_t>& chosen,
                                  const Settings& settings, Means means) {
    std::vector<std::optional<ImportanceSampler>> samplers(chosen.size());
    run_in_parallel(means == Means::subsets ? 0 : chosen.size(), settings.threads,
                    [&](std::size_t i) {
                        samplers[i].emplace(Mode(modes, chosen[i]),
                                            settings.random.stream(1).stream(chosen[i]));
                    });
    std::vector<Finding> findings;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        const Mode mode(modes, chosen[i]);
        Settings own = settings.stream(2).stream(chosen[i]);
        own.max_calls /= static_cast<double>(chosen.size());
        findings.push_back(samplers[i]
                               ? by_importance(mode, *samplers[i], own, means == Means::either)
                               : by_subsets(mode, own));
    }
    return findings;
}

/// Puts a finding in its place, once the system's pf is known.
void record(const Mode& mode, const Finding& finding, Analysis& analysis) {
    ModeAnalysis& entry = analysis.modes[mode.index()];
    entry.method = finding.method;
    entry.probability = finding.probability();
    const ModeTally& tally = finding.tally;
    std::string doubt = finding.doubt;
    if (tally.undefined > 0.0) {
        // Searches reach far beyond any likely input, where many a sound formula is undefined.
        if (tally.undefined / tally.own.count > 1e-4 * analysis.system.pf) {
            mode.system().refuse_undefined(mode.index(), tally.undefined_at);
        }
        doubt = fmt::format("is NaN with a probability of {:.1e}, which is counted as failure",
                            tally.undefined / tally.own.count);
    }
    if (!doubt.empty()) {
        analysis.warnings.push_back(fmt::format("limit state '{}': {}", mode.name(), doubt));
    }
}

/// The system's pf is the sum of the modes' parts, which are sampled independently.
Analysis analyse_apart(const FailureModes& modes, const MonteCarlo& pilot, const Settings& settings,
                       Means means) {
    std::vector<std::size_t> all(modes.count());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<Finding> findings = sample_apart(modes, all, settings, means);
    Analysis analysis{"", {}, std::vector<ModeAnalysis>(all.size()), pilot.correlation(), {}, {}};
    double pf = 0.0, sd = 0.0, half_width = 0.0, unseen = 0.0;
    std::vector<History> histories;
    for (const std::size_t mode : all) {
        const Finding& finding = findings[mode];
        if (!finding.found()) {
            unseen += finding.upper_bound;
            continue;
        }
        const Tally& part = finding.tally.part;
        pf += analysis.modes[mode].part = part.mean();
        sd = std::hypot(sd, part.error());
        half_width = std::hypot(half_width, part.half_width() + finding.allowance);
        analysis.failures.add(finding.tally.failures, part.mean());
        histories.push_back(finding.tally.history);
    }
    analysis.convergence = History::of_sum(histories);
    analysis.system = pf > 0.0 ? estimated_probability(pf, sd, half_width)
                               : Probability{0.0, 0.0, std::min(unseen, 1.0)};
    for (const std::size_t mode : all) record(Mode(modes, mode), findings[mode], analysis);
    analysis.method = std::max_element(analysis.modes.begin(), analysis.modes.end(),
                                       [](const auto& a, const auto& b) { return a.part < b.part; })
                          ->method;
    return analysis;
}

}  // namespace

Analysis analyse_automatically(const FailureModes& modes, const Settings& settings) {
    MonteCarlo plain(modes, settings.stream(0));
    const double pf = plain.system().pf;
    const bool common = pf > 0.2 || (pf > 0.025 && pf * settings.cov * settings.cov > 1e-5);
    if (!common) return analyse_apart(modes, plain, settings, Means::either);

    plain.refine();
    Analysis analysis = plain.analysis();
    std::vector<std::size_t> rare;
    for (std::size_t mode = 0; mode < modes.count() && modes.count() > 1; ++mode) {
        const Probability& own = analysis.modes[mode].probability;
        if (own.pf < 0.2 && !(own.cov <= settings.cov)) rare.push_back(mode);
    }
    const std::vector<Finding> findings = sample_apart(modes, rare, settings, Means::either);
    for (std::size_t i = 0; i < rare.size(); ++i)
        record(Mode(modes, rare[i]), findings[i], analysis);
    return analysis;
}

Analysis analyse_by_monte_carlo(const FailureModes& modes, const Settings& settings) {
    MonteCarlo plain(modes, settings.stream(0));
    plain.refine();
    return plain.analysis();
}

Analysis analyse_by_importance(const FailureModes& modes, const Settings& settings) {
    return analyse_apart(modes, MonteCarlo(modes, settings.stream(0)), settings, Means::importance);
}

Analysis analyse_by_subsets(const FailureModes& modes, const Settings& settings) {
    return analyse_apart(modes, MonteCarlo(modes, settings.stream(0)), settings, Means::subsets);
}

}  // namespace sparcap::tool::study
