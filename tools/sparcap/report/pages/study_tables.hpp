#pragma once
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "report/terminal.hpp"
#include "study/fit/fit_file.hpp"
#include "study/reliability/reliability.hpp"

/// What `fit` and `reliability` show both on a terminal and on a page. Table is TextTable or
/// PageTable.
namespace sparcap::tool {

inline std::string title_of(const study::ColumnFits& entry) {
    return fmt::format("{}{}, {} rows", entry.columns.front(),
                       entry.columns.size() == 2 ? " with " + entry.columns.back() : "",
                       entry.rows);
}

inline std::string parameters_of(const study::Fit& fit, int digits) {
    std::string text;
    for (const auto& [name, value] : fit.parameters) {
        text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name, rounded(value, digits));
    }
    return text + (fit.at_bound ? " (at its bound)" : "");
}

template <typename Table>
Table fit_table(const study::ColumnFits& entry) {
    const char* kind = entry.columns.size() == 2 ? "copula" : "distribution";
    Table table({kind, "parameters", "log-likelihood", "AIC", "BIC"}, 2);
    for (const study::Fit& fit : entry.ranking.fits) {
        table.add({fit.family, parameters_of(fit, 6), fmt::format("{:.2f}", fit.log_likelihood),
                   fmt::format("{:.2f}", fit.aic), fmt::format("{:.2f}", fit.bic)});
    }
    return table;
}

inline std::vector<std::string> notes_on(const study::ColumnFits& entry) {
    std::vector<std::string> lines;
    lines.reserve(entry.ranking.left_out.size() + 1);
    for (const study::Omission& omission : entry.ranking.left_out) {
        lines.push_back(fmt::format("{} is left out: {}", omission.family, omission.reason));
    }
    const std::vector<study::Fit>& fits = entry.ranking.fits;
    if (entry.columns.size() == 2 && !fits.empty() && fits.front().aic > 0.0) {
        lines.emplace_back("no copula does better than independence, whose AIC is 0");
    }
    return lines;
}

inline std::string share_text(double share) {
    return std::isnan(share) ? "" : fmt::format("{:.1f} %", 100.0 * share);
}

inline std::string beta_text(double pf) {
    const double beta = study::beta_of(pf);
    return std::isfinite(beta) ? fmt::format("{:.3f}", beta) : "-";
}

inline std::string interval_text(const study::Probability& p) {
    return std::isnan(p.low) ? "" : rounded(p.low) + " to " + rounded(p.high);
}

template <typename Table>
Table probability_table(const study::ReliabilityResult& result) {
    Table table({"limit state", "method", "pf", "95 % interval", "CoV", "beta", "share"}, 2);
    const auto add = [&](const study::LimitStateResult& state, const std::string& share) {
        const study::Probability& p = state.probability;
        table.add({state.name, state.method, rounded(p.pf), interval_text(p), share_text(p.cov),
                   beta_text(p.pf), share});
    };
    const bool several = result.limit_states.size() > 1;
    for (const study::LimitStateResult& state : result.limit_states) {
        add(state, several ? share_text(state.share) : "");
    }
    if (several) add({"system", "", result.system, 1.0, {}}, "");
    return table;
}

inline std::vector<std::pair<std::string, double>> dependence_views(
    const study::ReliabilityResult& result) {
    return {{"as they are, jointly", result.dependence.joint},
            {"fitted Gaussian copula", result.dependence.gaussian_copula},
            {"independent", result.dependence.independent},
            {"fully dependent", result.dependence.fully_dependent}};
}

template <typename Table>
Table dependence_table(const study::ReliabilityResult& result) {
    Table table({"dependence among limit states", "system pf"});
    for (const auto& [view, pf] : dependence_views(result)) table.add({view, rounded(pf)});
    return table;
}

template <typename Table>
Table input_table(const study::ReliabilityResult& result, std::size_t most_rows) {
    std::vector<std::size_t> order = result.leading_inputs();
    order.resize(std::min(order.size(), most_rows));
    const study::LimitStateResult& leading = result.leading_state();
    Table table({"input", "importance", "design point of " + leading.name});
    for (const std::size_t j : order) {
        table.add({result.inputs[j].name, share_text(result.inputs[j].importance),
                   leading.design_point.empty() ? "" : rounded(leading.design_point[j])});
    }
    return table;
}

}  // namespace sparcap::tool
