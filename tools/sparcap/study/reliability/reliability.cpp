#include "study/reliability/reliability.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "study/campaign/solver_responses.hpp"
#include "study/limit_states/limit_states.hpp"
#include "study/limit_states/models.hpp"
#include "study/reliability/gaussian_system.hpp"
#include "study/reliability/methods.hpp"
#include "study/reliability/model_checks.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

/// Throws unless the options suit a study whose limit states run the solver.
bool runs_solver(const LimitStates& states, const ReliabilityOptions& options) {
    const std::vector<Responses> used = states.responses_in_use();
    if (used.empty() || !used.back().is_solver()) return false;
    if (options.method != "auto" && options.method != "active") {
        fail(
            "{}: --method {} needs far too many runs of the solver; use --method active, or train "
            "a model of its outputs and name it in [models]",
            options.path, options.method);
    }
    if (options.execution.folder.empty()) {
        fail(
            "{}: the limit states use the solver's outputs; give --out DIR for its runs, or name a "
            "trained model of them in [models]",
            options.path);
    }
    return true;
}

Analysis analyse(const LimitStates& modes, const ReliabilityOptions& options) {
    const bool active = runs_solver(modes, options) || options.method == "active";
    // For the sampling methods, a few seconds' worth of formulas.
    const double usual_calls = active ? 300.0 : 2e8 / static_cast<double>(modes.dimension() + 2);
    const Settings settings{
        options.cov, options.max_calls ? static_cast<double>(*options.max_calls) : usual_calls,
        Random(options.seed), options.threads};
    if (active) return analyse_by_learning(modes, settings);
    if (options.method == "mc") return analyse_by_monte_carlo(modes, settings);
    if (options.method == "form") return analyse_by_form(modes, settings);
    if (options.method == "importance") return analyse_by_importance(modes, settings);
    if (options.method == "subset") return analyse_by_subsets(modes, settings);
    return analyse_automatically(modes, settings);
}

Dependence dependence_of(const Analysis& analysis, const Random& random) {
    Vector pf;
    double log_survival = 0.0;
    for (const ModeAnalysis& mode : analysis.modes) {
        pf.push_back(mode.probability.pf);
        log_survival += std::log1p(-pf.back());
    }
    return {analysis.system.pf, sum_of(gaussian_parts(pf, analysis.correlation, random)),
            0.0 - std::expm1(log_survival), *std::max_element(pf.begin(), pf.end())};
}

/// How far failure moves each variable's normal score from a mean of 0 and a variance of 1. The
/// variance tells of a variable that matters in both of its tails.
Vector shifts_at_failure(const Matrix& scores, const Vector& weights) {
    const Vector shares = scaled(weights, 1.0 / sum_of(weights));
    const double noise = 3.0 / std::sqrt(effective_count(shares));
    Vector shifts(scores.columns());
    for (std::size_t j = 0; j < shifts.size(); ++j) {
        Vector values = scores.column(j);
        if (norm(values) == 0.0) continue;
        const double mean = dot(shares, values);
        for (double& value : values) value = std::pow(value - mean, 2);
        shifts[j] = std::max(0.0, mean * mean - noise * noise) +
                    std::max(0.0, std::fabs(dot(shares, values) - 1.0) - std::sqrt(2.0) * noise);
    }
    return shifts;
}

Vector importance_of(const LimitStates& states, const Analysis& analysis, std::size_t variables) {
    Vector importance(variables);
    if (!analysis.failures.points.empty()) {
        importance = shifts_at_failure(states.scores_at(analysis.failures.points),
                                       analysis.failures.weights);
    }
    for (const ModeAnalysis& mode : analysis.modes) {
        if (mode.design_point.empty()) continue;
        const Vector cosines = states.scores_at(single_row(mode.direction)).row(0);
        for (std::size_t j = 0; j < variables; ++j) {
            importance[j] += mode.part * cosines[j] * cosines[j] / dot(cosines, cosines);
        }
    }
    const double total = sum_of(importance);
    return scaled(importance, total > 0.0 ? 1.0 / total : not_a_number);
}

void warn_of_precision(const ReliabilityOptions& options, ReliabilityResult& result) {
    if (result.method == "form") return;
    std::vector<std::string> unseen;
    for (const LimitStateResult& state : result.limit_states) {
        // One whose bound is far below the system's pf is no concern.
        if (state.probability.pf == 0.0 && state.probability.high > 0.01 * result.system.pf) {
            unseen.push_back(state.name);
        }
    }
    if (!unseen.empty()) {
        result.warnings.push_back(fmt::format(
            "no failure of {} was found, so only an upper bound is known", listed(unseen)));
    }
    if (options.cov > 0.0 && result.system.cov > 1.001 * options.cov) {
        result.warnings.push_back(
            fmt::format("the coefficient of variation is {:.3g}, not {}, after {} calls; raise "
                        "--max-calls to go on",
                        result.system.cov, options.cov, result.calls));
    }
}

}  // namespace

ReliabilityResult assess_reliability(const ReliabilityOptions& options) {
    const TomlTable study = open_study(options.path);
    const Variables variables = read_variables(study);
    std::vector<Responses> responses = read_models(study, variables);
    if (study.has("solver")) {
        responses.push_back(
            solver_responses(study, options.path, variables, options.execution, options.seed));
    }
    const LimitStates states(study.table("limit_states"), variables, responses);
    const Analysis analysis = analyse(states, options);

    ReliabilityResult result;
    result.method = analysis.method;
    result.system = analysis.system;
    result.dependence = dependence_of(analysis, Random(options.seed));
    result.calls = states.calls();
    result.warnings = check_models(study, variables, states, analysis);
    result.warnings.insert(result.warnings.begin(), analysis.warnings.begin(),
                           analysis.warnings.end());
    double total = 0.0;
    for (const ModeAnalysis& mode : analysis.modes) total += mode.part;
    for (std::size_t i = 0; i < states.count(); ++i) {
        const ModeAnalysis& mode = analysis.modes[i];
        result.limit_states.push_back(
            {states.name(i), mode.method, mode.probability,
             total > 0.0 ? mode.part / total : not_a_number,
             mode.design_point.empty() ? Vector()
                                       : states.values_at(single_row(mode.design_point)).row(0)});
    }
    const Vector importance = importance_of(states, analysis, variables.size());
    for (std::size_t j = 0; j < variables.size(); ++j) {
        result.inputs.push_back({variables.names[j], importance[j]});
    }
    result.convergence = analysis.convergence;
    if (options.with_samples) {
        constexpr std::size_t count = 500;
        result.ordinary_points =
            states.values_at(Random(options.seed).normals(count, states.dimension()));
        result.failing_points = states.values_at(analysis.failures.thinned(count).points);
    }
    result.model_paths = model_paths(study);
    warn_of_precision(options, result);
    return result;
}

std::vector<std::size_t> ReliabilityResult::leading_inputs() const {
    std::vector<std::size_t> order;
    for (std::size_t j = 0; j < inputs.size(); ++j) {
        if (inputs[j].importance >= 0.0005) order.push_back(j);
    }
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return inputs[a].importance > inputs[b].importance;
    });
    return order;
}

const LimitStateResult& ReliabilityResult::leading_state() const {
    return *std::max_element(limit_states.begin(), limit_states.end(),
                             [](const auto& a, const auto& b) { return a.share < b.share; });
}

double beta_of(double pf) { return 0.0 - normal_quantile(pf); }

}  // namespace sparcap::tool::study
