#include "study/campaign/simulate.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "study/campaign/adaptive.hpp"
#include "study/campaign/slurm.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

/// Throws if no run gave a result.
std::vector<std::string> warnings_of(const Campaign& campaign) {
    constexpr std::size_t most_shown = 5;
    std::vector<std::string> warnings;
    std::size_t without_result = 0;
    for (std::size_t i = 0; i < campaign.runs().size(); ++i) {
        if (!campaign.outcomes()[i].ok() && ++without_result <= most_shown) {
            warnings.push_back(campaign.trouble_of(i));
        }
    }
    if (without_result == campaign.runs().size()) {
        fail("none of the {} runs gave a result (--retry repeats them); {}", without_result,
             warnings.front());
    }
    if (without_result > 0) {
        warnings.push_back(fmt::format(
            "{} of {} runs gave no result, and are marked in {}; they may be the very cases that "
            "fail, so look at them before going on (--retry repeats them)",
            without_result, campaign.runs().size(), campaign.results_path()));
    }
    return warnings;
}

SimulateResult summary_of(const Campaign& campaign) {
    const std::vector<Outcome>& outcomes = campaign.outcomes();
    SimulateResult result{campaign.results_path(),
                          outcomes.size() / campaign.solver().seeds,
                          outcomes.size(),
                          campaign.reused(),
                          {},
                          {},
                          warnings_of(campaign)};
    for (const char* status : {"ok", "failed", "timeout", "no_result", "not_run"}) {
        const auto has_it = [&](const Outcome& outcome) { return outcome.status == status; };
        result.statuses.emplace_back(status,
                                     std::count_if(outcomes.begin(), outcomes.end(), has_it));
    }
    for (std::size_t j = 0; j < campaign.solver().outputs.size(); ++j) {
        Vector values;
        for (const Outcome& outcome : outcomes) {
            if (outcome.ok()) values.push_back(outcome.outputs[j]);
        }
        result.outputs.push_back({campaign.solver().outputs[j], mean_of(values), sd_of(values),
                                  quantile_of(values, 0.0), quantile_of(values, 1.0)});
    }
    return result;
}

SimulateResult refine(Campaign& campaign, const Variables& variables,
                      const SimulateOptions& options, double goal) {
    const std::uint64_t most = options.max_points.value_or(10 * options.design.points);
    for (;;) {
        SimulateResult result = summary_of(campaign);
        const Vector errors = surrogate_errors(campaign, variables);
        const auto worst = std::max_element(errors.begin(), errors.end());
        if (*worst > goal && result.points < most) {
            // Whole batches, so that a higher max_points goes on from the same points.
            const Matrix batch =
                gap_filling_points(campaign, variables, 4 + result.points / 5, options.design.seed);
            Matrix allowed(0, batch.columns());
            for (std::size_t i = 0; i < batch.rows() && result.points + i < most; ++i)
                allowed.add_row(batch[i]);
            campaign.add(allowed);
            continue;
        }
        for (std::size_t j = 0; j < errors.size(); ++j)
            result.outputs[j].surrogate_error = errors[j];
        if (*worst > goal) {
            result.warnings.push_back(fmt::format(
                "the surrogate of '{}' has an error of {:.3g}, not {}, after {} points; raise "
                "--max-points to go on",
                result.outputs[worst - errors.begin()].name, *worst, goal, result.points));
        }
        return result;
    }
}

}  // namespace

SimulateResult simulate(const SimulateOptions& options) {
    if (options.design.points == 0) fail("-n is required (see --help)");
    if (options.max_points && !options.goal) fail("--max-points: needs --goal");
    const TomlTable study = open_study(options.path);
    const Variables variables = read_variables(study);
    Campaign campaign(study, options.path, variables, options.execution, options.design.seed);
    campaign.add(make_design(variables, options.design));
    return options.goal ? refine(campaign, variables, options, *options.goal)
                        : summary_of(campaign);
}

void simulate_slurm_task(const SimulateOptions& options, const std::string& list_path) {
    const TomlTable study = open_study(options.path);
    const Solver solver = read_solver(study, options.path, read_variables(study));
    perform_slurm_task(RunStore(solver, options.execution.folder), list_path);
}

}  // namespace sparcap::tool::study
