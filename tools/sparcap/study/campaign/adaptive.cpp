#include "study/campaign/adaptive.hpp"

#include <algorithm>

#include "study/design/design.hpp"
#include "study/statistics.hpp"
#include "train/train.hpp"

namespace sparcap::tool::study {
namespace {

/// A row for each complete point: its variables, then its outputs' means.
Matrix complete_points(const Campaign& campaign, std::size_t variables) {
    const std::size_t seeds = campaign.solver().seeds;
    Matrix rows(0, variables + campaign.solver().outputs.size());
    for (std::size_t first = 0; first < campaign.runs().size(); first += seeds) {
        const Outcome* outcomes = &campaign.outcomes()[first];
        if (!std::all_of(outcomes, outcomes + seeds, std::mem_fn(&Outcome::ok))) continue;
        Vector row = campaign.runs()[first].values;
        row.resize(rows.columns());
        for (std::size_t i = 0; i < seeds; ++i) {
            for (std::size_t j = variables; j < row.size(); ++j) {
                row[j] += outcomes[i].outputs[j - variables] / static_cast<double>(seeds);
            }
        }
        rows.add_row(row.data());
    }
    return rows;
}

/// Each value as its probability, so that every variable has the same scale.
Vector in_unit_cube(Vector values, const Variables& variables) {
    for (std::size_t j = 0; j < values.size(); ++j)
        values[j] = variables.distributions[j].cdf(values[j]);
    return values;
}

}  // namespace

Vector surrogate_errors(const Campaign& campaign, const Variables& variables) {
    constexpr std::size_t fewest_points = 10;
    const Matrix rows = complete_points(campaign, variables.size());
    Vector errors(campaign.solver().outputs.size(), infinity);
    if (rows.rows() < fewest_points) return errors;
    Dataset data;
    data.name = campaign.results_path();
    for (const std::string& name : variables.names) data.inputs.push_back({name, ""});
    for (const std::string& name : campaign.solver().outputs) data.outputs.push_back({name, ""});
    data.values.assign(rows[0], rows[0] + rows.rows() * rows.columns());
    TrainOptions options;
    options.model = "gp";
    const TrainResult trained = train(data, options);
    for (std::size_t j = 0; j < errors.size(); ++j) {
        const double sd = sd_of(rows.column(variables.size() + j));
        const bool constant = trained.outputs[j].model == "constant";
        errors[j] = constant ? 0.0 : trained.outputs[j].errors.rmse / sd;
    }
    return errors;
}

Matrix gap_filling_points(const Campaign& campaign, const Variables& variables, std::size_t count,
                          std::uint64_t seed) {
    constexpr std::size_t candidates_per_point = 30;
    const std::vector<Run>& runs = campaign.runs();
    const Matrix candidates = make_design(
        variables, {candidates_per_point * count, "sobol", Random(seed).stream(runs.size())()});
    std::vector<Vector> places;
    for (std::size_t i = 0; i < candidates.rows(); ++i)
        places.push_back(in_unit_cube(candidates.row(i), variables));
    Vector gaps(places.size(), infinity);
    const auto occupy = [&](const Vector& place) {
        for (std::size_t i = 0; i < gaps.size(); ++i)
            gaps[i] = std::min(gaps[i], distance(places[i], place));
    };
    for (std::size_t i = 0; i < runs.size(); i += campaign.solver().seeds) {
        occupy(in_unit_cube(runs[i].values, variables));
    }
    Matrix chosen(0, variables.size());
    while (chosen.rows() < count) {
        const auto widest =
            static_cast<std::size_t>(std::max_element(gaps.begin(), gaps.end()) - gaps.begin());
        chosen.add_row(candidates[widest]);
        occupy(places[widest]);
    }
    return chosen;
}

}  // namespace sparcap::tool::study
