#include "monitor/risk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "monitor/host_monitor.hpp"
#include "monitor/risk_warnings.hpp"
#include "sparcap/monitor/tails.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t most_curves = 6;

/// Orders NaN below every share.
double rank_of(double share) { return std::isnan(share) ? -1.0 : share; }

void read_limits(const sparcap_snapshot* snapshot, const MonitorPlan& plan, Risk& risk) {
    for (std::uint32_t i = 0; i < plan.limits.size(); ++i) {
        Risk::Limit& limit = risk.limits.emplace_back();
        sparcap_channel channel{};
        require(sparcap_get_limit(snapshot, i, &limit.result), plan.source);
        require(sparcap_get_channel(snapshot, limit.result.channel, &channel), plan.source);
        limit.channel = channel.name;
        limit.unit = channel.unit;
        limit.label = limit.channel + (limit.result.lower ? " (lower)" : "");
        limit.reference = plan.limits[i].reference;
        limit.seen = limit.result.lower ? channel.min : channel.max;

        const double share = limit.result.share;
        const auto same =
            std::find_if(risk.channels.begin(), risk.channels.end(),
                         [&](const auto& other) { return other.name == limit.channel; });
        if (same == risk.channels.end()) {
            risk.channels.push_back({limit.channel, share});
        } else if (!std::isnan(share)) {
            same->share = std::fmax(same->share, 0.0) + share;
        }
    }
}

std::string bin_name(const MonitorPlan& plan, std::size_t bin) {
    const MonitorPlan::Channel& channel = plan.channels[plan.extremes.state_channel];
    const std::vector<float>& edges = plan.edges;
    const std::string range = bin == 0 ? fmt::format("below {}", edges.front())
                              : bin == edges.size()
                                  ? fmt::format("from {}", edges.back())
                                  : fmt::format("{} to {}", edges[bin - 1], edges[bin]);
    return fmt::format("{} {}{}{}", channel.name, range, channel.unit.empty() ? "" : " ",
                       channel.unit);
}

std::string state_name(const MonitorPlan& plan, std::size_t state,
                       const std::vector<std::string>& mode_names) {
    const std::size_t bins = plan.edges.size() + 1;
    const std::size_t mode = state / bins;
    std::string name = mode < mode_names.size()  ? mode_names[mode]
                       : plan.extremes.modes > 1 ? fmt::format("mode {}", mode)
                                                 : "";
    if (bins > 1) name += (name.empty() ? "" : ", ") + bin_name(plan, state % bins);
    return name.empty() ? "all" : name;
}

void read_states(const sparcap_snapshot* snapshot, const MonitorPlan& plan,
                 const std::vector<std::string>& mode_names, Risk& risk) {
    double total = 0.0;
    for (std::uint32_t i = 0; i < plan.extremes.modes * (plan.edges.size() + 1); ++i) {
        Risk::State& state = risk.states.emplace_back();
        require(sparcap_get_state(snapshot, i, &state.result), plan.source);
        state.name = state_name(plan, i, mode_names);
        state.share = state.result.weight * state.result.rate_per_hour.estimate;
        total += std::fmax(state.share, 0.0);
        risk.observed_hours += state.result.hours;
        for (std::uint32_t j = 0; state.result.unassessed_limits > 0 && j < risk.limits.size();
             ++j) {
            if (risk.merged() || !has_rate(detail::per_channel_tail(*snapshot, i, j).basis)) {
                state.unassessed.push_back(j);
            }
        }
    }
    for (Risk::State& state : risk.states) state.share /= total;
}

void read_curves(const sparcap_snapshot& snapshot, Risk& risk) {
    if (risk.merged()) {
        risk.convergence = convergence_of(snapshot, risk);
        risk.merged_curve = merged_curve(snapshot, risk);
        return;
    }
    const std::vector<const Risk::Limit*> ranked = risk.ranked_limits();
    for (std::size_t i = 0; i < std::min(ranked.size(), most_curves); ++i) {
        const auto index = static_cast<std::uint32_t>(ranked[i] - risk.limits.data());
        risk.limits[index].curve = limit_curve(snapshot, risk, index);
    }
}

void leave_unassessed(const sparcap_snapshot* snapshot, const MonitorPlan& plan, Risk& risk) {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    sparcap_summary summary{};
    require(sparcap_get_summary(snapshot, &summary), plan.source);
    risk.observed_hours = summary.duration_s / 3600;
    risk.system.method = static_cast<sparcap_method>(plan.extremes.method);
    risk.system.basis = SPARCAP_NO_SCATTER;
    risk.system.rate_per_hour = risk.probability = {unknown, unknown, unknown};
    risk.system.unassessed_weight = 1.0;
    risk.reason = "no channel has a limit";
    risk.warnings = risk_warnings(risk);
}

}  // namespace

const Risk::State& Risk::governing_state() const {
    return *std::max_element(states.begin(), states.end(), [](const State& a, const State& b) {
        return rank_of(a.share) < rank_of(b.share);
    });
}

std::vector<const Risk::Limit*> Risk::ranked_limits() const {
    std::vector<const Limit*> ranked;
    ranked.reserve(limits.size());
    for (const Limit& limit : limits) ranked.push_back(&limit);
    const auto rank = [this](const Limit* limit) {
        return limit == &governing_limit() ? 2.0 : rank_of(limit->result.share);
    };
    std::stable_sort(ranked.begin(), ranked.end(),
                     [&](const Limit* a, const Limit* b) { return rank(a) > rank(b); });
    return ranked;
}

const char* method_name(sparcap_method method) {
    return method == SPARCAP_GAIDAI_XING ? "gaidai-xing" : "per-channel";
}

Risk read_risk(const sparcap_snapshot* snapshot, const MonitorPlan& plan, double hours,
               const std::vector<std::string>& mode_names) {
    Risk risk;
    risk.hours = hours;
    risk.decluster_s = plan.extremes.decluster_steps * plan.step_s();
    risk.k = plan.extremes.k;
    if (plan.limits.empty()) {
        leave_unassessed(snapshot, plan, risk);
        return risk;
    }
    require(sparcap_get_extremes(snapshot, &risk.system), plan.source);
    risk.probability = sparcap_probability(risk.system.rate_per_hour, hours);
    read_limits(snapshot, plan, risk);
    read_states(snapshot, plan, mode_names, risk);
    read_curves(*snapshot, risk);
    if (!has_rate(risk.system.basis)) risk.reason = why_no_rate(risk, risk.governing_limit());
    risk.warnings = risk_warnings(risk);
    return risk;
}

}  // namespace sparcap::tool
