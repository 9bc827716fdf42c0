#include "monitor/risk_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

/// Enough to tell a limit from what was seen, on a large mean too.
int digits_for(const Risk::Limit& limit) {
    const double ratio = std::fabs(limit.result.level / limit.margin());
    return ratio > 10.0 ? static_cast<int>(std::min(std::log10(ratio) + 3.0, 7.0)) : 4;
}

std::string rate_text(const sparcap_band& rate) { return rounded(rate.estimate, 3); }

RiskTable limit_table(const Risk& risk) {
    RiskTable table{
        risk.merged() ? "Limits, with their shares of the highest merged peaks"
                      : "Limits, each with its own rate",
        {"channel", "unit", "basis", "limit", "seen", "events", "rate (1/h)", "95 % band", "share"},
        3,
        {}};
    const auto own = [&](const std::string& text) { return risk.merged() ? "" : text; };
    for (const Risk::Limit* limit : risk.ranked_limits()) {
        const sparcap_limit& result = limit->result;
        const int digits = digits_for(*limit);
        table.rows.push_back({limit->label, limit->unit, own(basis_name(result.basis)),
                              rounded(result.level, digits), rounded(limit->seen, digits),
                              own(std::to_string(result.events)),
                              own(rate_text(result.rate_per_hour)),
                              own(band_text(result.rate_per_hour)), percent_text(result.share)});
    }
    return table;
}

RiskTable return_level_table(const Risk& risk) {
    RiskTable table{
        risk.merged() ? "Return levels of the system, on each channel's scale" : "Return levels",
        {"channel", "unit", "1 year", "95 % band", "50 years", "95 % band"},
        2,
        {}};
    for (const Risk::Limit* limit : risk.ranked_limits()) {
        const sparcap_band& year = limit->result.return_level_1y;
        const sparcap_band& fifty = limit->result.return_level_50y;
        if (std::isnan(year.estimate) && std::isnan(fifty.estimate)) continue;
        const int digits = digits_for(*limit);
        table.rows.push_back({limit->label, limit->unit, rounded(year.estimate, digits),
                              band_text(year, digits), rounded(fifty.estimate, digits),
                              band_text(fifty, digits)});
    }
    return table;
}

RiskTable state_table(const Risk& risk) {
    RiskTable table{"Operating states, each fitted alone",
                    {"state", "basis", "weight", "observed", "rate (1/h)", "95 % band", "share",
                     "limits without a rate"},
                    2,
                    {}};
    for (const Risk::State& state : risk.states) {
        const sparcap_state& result = state.result;
        if (risk.states.size() == 1 || (result.weight == 0.0 && result.hours == 0.0)) continue;
        table.rows.push_back(
            {state.name, basis_name(result.basis), percent_text(result.weight),
             duration_text(3600 * result.hours), rate_text(result.rate_per_hour),
             band_text(result.rate_per_hour), percent_text(state.share),
             state.unassessed.empty() ? "" : std::to_string(state.unassessed.size())});
    }
    return table;
}

RiskTable convergence_table(const Risk& risk) {
    constexpr std::size_t rows = 8;
    const Convergence& convergence = risk.convergence;
    RiskTable table{"Empirical p_k, which should stop changing as k grows", {"lambda"}, 0, {}};
    if (convergence.lambda.empty()) return table;
    for (const Convergence::Order& order : convergence.orders) {
        table.header.push_back(fmt::format("k = {}", order.k));
    }
    const std::vector<double>& counts = convergence.orders.back().exceedances;
    const auto commonest =
        static_cast<std::size_t>(std::max_element(counts.begin(), counts.end()) - counts.begin());
    const std::size_t stride = (counts.size() - commonest + rows - 1) / rows;
    for (std::size_t level = commonest; level < counts.size(); level += stride) {
        std::vector<std::string>& row = table.rows.emplace_back();
        row.push_back(fmt::format("{:.3f}", convergence.lambda[level]));
        for (const Convergence::Order& order : convergence.orders) {
            row.push_back(std::isnan(order.p[level]) ? "-" : fmt::format("{:.2e}", order.p[level]));
        }
    }
    return table;
}

RiskTable tail_table(const Risk& risk) {
    RiskTable table{fmt::format("The tail for k = {}: p_k = exp(d - (a lambda + b)^c)", risk.k),
                    {"state", "peaks", "cut-on", "a", "b", "c", "d"},
                    1,
                    {}};
    for (const Risk::State& state : risk.states) {
        const sparcap_state& fit = state.result;
        if (std::isnan(fit.c)) continue;
        table.rows.push_back({risk.states.size() > 1 ? state.name : "", std::to_string(fit.peaks),
                              rounded(fit.cut_on), rounded(fit.a), rounded(fit.b), rounded(fit.c),
                              rounded(fit.d)});
    }
    return table;
}

}  // namespace

double decades_extrapolated(const Risk& risk, const sparcap_band& rate_per_hour) {
    const double decades = -std::log10(rate_per_hour.estimate * risk.observed_hours);
    return decades < 0.0 ? 0.0 : decades;
}

std::string with_unit(double value, const std::string& unit) {
    return rounded(value, 5) + (unit.empty() ? "" : " ") + unit;
}

std::string percent_text(double share) {
    if (std::isnan(share)) return "-";
    return share > 0.0 && share < 0.0005 ? "< 0.1 %" : fmt::format("{:.1f} %", 100 * share);
}

std::string band_text(const sparcap_band& band, int digits) {
    if (std::isnan(band.estimate)) return "-";
    const auto end = [=](double value) { return std::isnan(value) ? "?" : rounded(value, digits); };
    return end(band.low) + " to " + end(band.high);
}

const char* basis_name(sparcap_basis basis) {
    constexpr const char* names[] = {"fitted", "counted", "too few events", "no scatter",
                                     "wrong side"};
    return names[basis];
}

std::string risk_summary(const Risk& risk) {
    const std::string start =
        fmt::format("Extreme loads from {}, by the {} method.",
                    duration_text(3600 * risk.observed_hours), method_name(risk.system.method));
    if (!risk.reason.empty()) return fmt::format("{} No rate: {}.", start, risk.reason);
    return fmt::format("{} {} governs{}.", start, risk.governing_limit().label,
                       risk.states.size() > 1 ? fmt::format("; the state '{}' adds the most",
                                                            risk.governing_state().name)
                                              : "");
}

std::vector<RiskTable> risk_tables(const Risk& risk) {
    std::vector<RiskTable> tables;
    for (const auto make :
         {limit_table, return_level_table, state_table, convergence_table, tail_table}) {
        RiskTable table = make(risk);
        if (!table.rows.empty()) tables.push_back(std::move(table));
    }
    return tables;
}

void print_risk(const Risk& risk) {
    print_line(risk_summary(risk));
    if (risk.reason.empty()) {
        TextTable answer({"", "estimate", "95 % band"});
        const sparcap_band& rate = risk.system.rate_per_hour;
        answer.add({"exceedances an hour", rate_text(rate), band_text(rate)});
        answer.add({"probability in " + duration_text(3600 * risk.hours),
                    rate_text(risk.probability), band_text(risk.probability)});
        answer.print();
    }
    for (const RiskTable& table : risk_tables(risk)) {
        print_line();
        print_line(table.caption);
        table.as<TextTable>().print();
    }
}

}  // namespace sparcap::tool
