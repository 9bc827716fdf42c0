#include "monitor/risk_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "monitor/risk_tables.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using Texts = std::vector<std::string>;

std::string cause_of(const Risk& risk, const Risk::Limit& limit) {
    if (std::isnan(limit.seen)) return "no sample is valid";
    if (limit.result.basis == SPARCAP_WRONG_SIDE) {
        return fmt::format("the {} limit is on the wrong side of the data: every sample is {} it",
                           limit.result.lower ? "lower" : "upper",
                           limit.result.lower ? "below" : "above");
    }
    if (limit.result.basis == SPARCAP_NO_SCATTER) {
        return "the signal is constant, or its peaks are, so it has no tail to fit";
    }
    return risk.merged()
               ? "there are too few peaks or levels for a fit; it needs a longer record of a "
                 "signal that varies, or a reference nearer the usual load"
               : "there are too few events for a fit; it needs a longer record";
}

void add_doubt(const Risk& risk, sparcap_doubt doubt, const char* text, Texts& warnings) {
    Texts names;
    for (const Risk::Limit* limit : risk.ranked_limits()) {
        if ((limit->result.doubts & doubt) != 0) names.push_back(limit->label);
    }
    if (!names.empty()) {
        warnings.push_back(fmt::format("{}: {}", listed(names), text));
    } else if ((risk.system.doubts & doubt) != 0) {
        warnings.emplace_back(text);
    }
}

void add_unrated_limits(const Risk& risk, Texts& warnings) {
    if (!risk.reason.empty()) {
        warnings.push_back("no rate: " + risk.reason);
        return;
    }
    std::map<std::string, Texts> by_cause;
    for (const Risk::Limit& limit : risk.limits) {
        if (!has_rate(limit.result.basis)) by_cause[cause_of(risk, limit)].push_back(limit.label);
    }
    for (const auto& [cause, names] : by_cause) {
        warnings.push_back(fmt::format("{}: left out of the rate, and not known to be safe: {}",
                                       listed(names), cause));
    }
}

void add_unassessed_states(const Risk& risk, Texts& warnings) {
    Texts names;
    double weight = 0.0;
    for (const Risk::State& state : risk.states) {
        // A limit with no rate in any state has its own warning.
        const auto rated = [&](std::size_t i) { return has_rate(risk.limits[i].result.basis); };
        if (state.result.weight == 0.0 ||
            std::none_of(state.unassessed.begin(), state.unassessed.end(), rated)) {
            continue;
        }
        names.push_back("'" + state.name + "'");
        weight += state.result.weight;
    }
    if (names.empty()) return;
    warnings.push_back(fmt::format(
        "{} of the time has too little data to assess every limit ({}); it is not known to be "
        "safe, and the rate assumes that it is like the rest",
        percent_text(weight), listed(names)));
}

void add_passed_limits(const Risk& risk, Texts& warnings) {
    Texts names;
    for (const Risk::Limit* limit : risk.ranked_limits()) {
        if (limit->margin() < 0.0) names.push_back(limit->label);
    }
    const auto counted = [](const Risk::State& state) {
        return state.result.basis == SPARCAP_COUNTED && state.result.weight > 0.0;
    };
    if (names.empty() || risk.system.basis == SPARCAP_WRONG_SIDE) return;
    warnings.push_back(fmt::format("{}: the limit was passed in the record, {}", listed(names),
                                   std::any_of(risk.states.begin(), risk.states.end(), counted)
                                       ? "so its exceedances are counted"
                                       : "but where no exceedance counts: at the edge of a record, "
                                         "or in a state of no weight"));
}

void add_far_limit(const Risk& risk, Texts& warnings) {
    if (!risk.reason.empty() || (risk.system.doubts & SPARCAP_FAR_LIMIT) == 0) return;
    const Risk::Limit& limit = risk.governing_limit();
    warnings.push_back(fmt::format(
        "{}: the limit of {} lies far beyond the {} seen; the rate is extrapolated {:.1f} decades "
        "below one event in the record, and rests on the form of the tail",
        limit.label, with_unit(limit.result.level, limit.unit), with_unit(limit.seen, limit.unit),
        decades_extrapolated(risk, risk.system.rate_per_hour)));
}

/// Compares the last two orders where about 50 exceedances still tell them apart.
void add_divergence_in_k(const Risk& risk, Texts& warnings) {
    const std::vector<Convergence::Order>& orders = risk.convergence.orders;
    const auto used = std::find_if(orders.begin(), orders.end(),
                                   [&](const auto& order) { return order.k == risk.k; });
    if (orders.size() < 2 || used == orders.end()) return;
    const Convergence::Order& other = used == orders.end() - 1 ? *(used - 1) : orders.back();
    std::size_t level = used->p.size();
    while (level > 0 && used->exceedances[level - 1] < 50.0) --level;
    if (level == 0) return;
    const double ratio = other.p[level - 1] / used->p[level - 1];
    if (ratio < 1.25 && ratio > 0.8) return;
    warnings.push_back(fmt::format(
        "p_k has not converged: at lambda = {:.2f}, k = {} gives {:.2f} times what k = {} does; "
        "raise k",
        risk.convergence.lambda[level - 1], other.k, ratio, risk.k));
}

}  // namespace

std::string listed(const std::vector<std::string>& names) {
    const std::size_t shown = names.size() > 5 ? 4 : names.size();
    std::string text;
    for (std::size_t i = 0; i < shown; ++i) {
        text += (i == 0 ? "" : i + 1 == names.size() ? " and " : ", ") + names[i];
    }
    return shown == names.size() ? text : fmt::format("{} and {} more", text, names.size() - shown);
}

std::string why_no_rate(const Risk& risk, const Risk::Limit& limit) {
    const bool of_all = risk.merged() && limit.result.basis != SPARCAP_WRONG_SIDE;
    return (of_all ? "" : limit.label + ": ") + cause_of(risk, limit);
}

std::vector<std::string> record_warnings(const Risk& risk) {
    Texts warnings;
    add_doubt(risk, SPARCAP_TREND,
              "the peaks follow a trend, so the record is not stationary and the rate may be far "
              "off; divide it into operating states, or leave out a start-up",
              warnings);
    add_doubt(risk, SPARCAP_OUTLIER,
              "an outlier stands far apart from the other peaks; look for a sensor fault, a "
              "start-up or a mechanism that the tail does not describe",
              warnings);
    return warnings;
}

std::vector<std::string> risk_warnings(const Risk& risk) {
    Texts warnings;
    add_unrated_limits(risk, warnings);
    add_passed_limits(risk, warnings);
    add_doubt(risk, SPARCAP_OFTEN_BEYOND,
              "most peaks pass the limit, so the rate counts the peaks; check the limit's side and "
              "unit",
              warnings);
    add_unassessed_states(risk, warnings);
    add_doubt(risk, SPARCAP_FEW_EVENTS,
              "the fit rests on few events (under 50); go by the band, not by the estimate",
              warnings);
    const Texts of_record = record_warnings(risk);
    warnings.insert(warnings.end(), of_record.begin(), of_record.end());
    add_doubt(risk, SPARCAP_POOR_FIT,
              "one tail fits the peaks badly, so only the highest are fitted; the record may mix "
              "operating states or mechanisms",
              warnings);
    add_divergence_in_k(risk, warnings);
    add_far_limit(risk, warnings);
    return warnings;
}

}  // namespace sparcap::tool
