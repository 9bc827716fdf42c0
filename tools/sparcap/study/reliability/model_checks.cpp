#include "study/reliability/model_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr double notable_share = 0.1;

double share_where_not(const std::vector<bool>& holds, const Vector& weights) {
    double sum = 0.0;
    for (std::size_t i = 0; i < weights.size(); ++i) sum += holds[i] ? 0.0 : weights[i];
    return sum / sum_of(weights);
}

/// The model, with each output moved by `sign` times its error.
Responses moved(Responses model, double sign) {
    model.evaluate = [exact = model.evaluate, errors = model.errors, sign](
                         const Matrix& points, const std::vector<std::size_t>& wanted) {
        Matrix values = exact(points, wanted);
        for (std::size_t i = 0; i < values.rows(); ++i) {
            for (std::size_t j = 0; j < wanted.size(); ++j)
                values[i][j] += sign * errors[wanted[j]];
        }
        return values;
    };
    return model;
}

/// Clears `failed` for the points at which no mode fails.
void keep_failed(const FailureModes& modes, const Matrix& points, std::vector<bool>& failed) {
    const Matrix margins = modes.all_margins(points);
    for (std::size_t i = 0; i < points.rows(); ++i) {
        const Vector own = margins.column(i);
        if (std::none_of(own.begin(), own.end(), fails)) failed[i] = false;
    }
}

}  // namespace

std::vector<std::string> check_models(const TomlTable& study, const Variables& variables,
                                      const LimitStates& states, const Analysis& analysis) {
    FailureSample sample = analysis.failures;
    for (const ModeAnalysis& mode : analysis.modes) {
        if (!mode.design_point.empty())
            sample.add({single_row(mode.design_point), {1.0}}, mode.part);
    }
    std::vector<std::string> warnings;
    const std::vector<Responses> models = states.responses_in_use();
    if (models.empty() || sample.points.empty()) return warnings;
    const Matrix values = states.values_at(sample.points);
    for (const Responses& model : models) {
        if (model.is_solver()) continue;
        const double outside =
            share_where_not(model.in_domain(values.with_columns(model.inputs)), sample.weights);
        if (outside < notable_share) continue;
        warnings.push_back(fmt::format(
            "{:.0f} % of pf lies outside the range on which {} was trained, where it extrapolates",
            100.0 * outside, model.source));
    }
    // FORM's points are on the boundary, and active learning's must not cost further calls.
    if (analysis.method == "form" || analysis.method == "active") return warnings;

    std::vector<bool> failed(sample.points.rows(), true);
    for (const double sign : {-1.0, 1.0}) {
        std::vector<Responses> shifted;
        shifted.reserve(models.size());
        for (const Responses& model : models) shifted.push_back(moved(model, sign));
        keep_failed(LimitStates(study.table("limit_states"), variables, shifted), sample.points,
                    failed);
    }
    if (const double share = share_where_not(failed, sample.weights); share >= notable_share) {
        warnings.push_back(
            fmt::format("the interval leaves out the models' own error: one cross-validated RMSE "
                        "would remove {:.0f} % of pf, or add more than that",
                        100.0 * share));
    }
    return warnings;
}

}  // namespace sparcap::tool::study
