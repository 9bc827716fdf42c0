#include "monitor/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/names.hpp"
#include "sparcap/extremes/gaidai_xing.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::tool {
namespace {

std::uint32_t steps_at(const TomlTable& table, const std::string& key, const MonitorPlan& plan) {
    const double seconds = table.positive(key);
    if (seconds / plan.step_s() > bundle::most_steps) table.refuse(key, "it is over 2^30 samples");
    return plan.steps_in(seconds);
}

void read_rate(const TomlTable& root, MonitorPlan& plan) {
    plan.settings.sample_rate = root.positive("sample_rate");
    if (plan.settings.sample_rate < 1e-8 || plan.settings.sample_rate > 1e8) {
        root.refuse("sample_rate", "it must be between 1e-8 and 1e8 Hz");
    }
    if (root.has("decimate")) plan.settings.decimation = root.whole("decimate", 1, 1'000'000);
    plan.choose_default_times();
    if (root.has("window_s")) plan.settings.window_steps = steps_at(root, "window_s", plan);
}

void read_extremes(const TomlTable& table, MonitorPlan& plan) {
    table.allow_only({"method", "decluster_s", "k", "cut_on", "convergence"});
    bundle::Extremes& extremes = plan.extremes;
    if (table.has("method")) {
        extremes.method = choice_at(table, "method", {"per-channel", "gaidai-xing"});
    }
    if (table.has("decluster_s")) extremes.decluster_steps = steps_at(table, "decluster_s", plan);
    for (const char* key : {"k", "cut_on", "convergence"}) {
        if (table.has(key) && extremes.method != SPARCAP_GAIDAI_XING) {
            table.refuse(key, "it needs method = \"gaidai-xing\"");
        }
    }
    if (table.has("k")) extremes.k = table.whole("k", 1, gaidai_xing::most_k);
    if (table.has("convergence")) extremes.convergence = table.flag("convergence") ? 1 : 0;
    if (!table.has("cut_on")) return;
    extremes.cut_on = static_cast<float>(std::min(table.not_negative("cut_on"), 1.0));
    if (extremes.cut_on >= 1) table.refuse("cut_on", "it is a fraction of the limit, below 1");
}

void read_weights(const TomlTable& table, MonitorPlan& plan) {
    const std::size_t states = plan.extremes.modes * (plan.edges.size() + 1);
    if (table.has("weibull")) {
        if (table.has("weights") || plan.edges.empty() || plan.extremes.modes > 1) {
            table.refuse("weibull", "it needs channel and edges, and no modes or weights");
        }
        const TomlTable law = table.table("weibull");
        law.allow_only({"shape", "scale"});
        plan.weigh_by_weibull(law.positive("shape"), law.positive("scale"));
    } else if (table.has("weights")) {
        const std::vector<double> weights = table.numbers("weights");
        if (weights.size() != states) {
            table.refuse("weights", fmt::format("there are {} states, but {} weights", states,
                                                weights.size()));
        }
        const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
        if (*least < 0 || *most == 0) table.refuse("weights", "none may be negative, nor all 0");
        for (const double weight : weights) {
            plan.weights.push_back(static_cast<float>(weight / *most));
        }
    }
}

void read_states(const TomlTable& table, MonitorPlan& plan) {
    table.allow_only({"channel", "edges", "modes", "mode_column", "weights", "weibull"});
    if (table.has("channel") || table.has("edges")) {
        plan.extremes.state_channel = channel_named(plan, table.text("channel"), table, "channel");
        plan.edges = edges_at(table, "edges");
    }
    if (table.has("modes")) plan.extremes.modes = table.whole("modes", 1, bundle::most_states);
    if (plan.extremes.modes * (plan.edges.size() + 1) > bundle::most_states) {
        table.refuse("edges", fmt::format("there may be at most {} states", bundle::most_states));
    }
    if (table.has("mode_column")) {
        if (!table.has("modes")) table.refuse("mode_column", "it needs modes, their number");
        plan.mode_column = table.text("mode_column");
    }
    read_weights(table, plan);
}

}  // namespace

std::uint32_t channel_named(const MonitorPlan& plan, const std::string& name,
                            const TomlTable& table, const std::string& key) {
    const std::vector<std::string> names = plan.channel_names();
    const std::vector<std::size_t> matches = matches_of(name, names);
    if (matches.size() != 1) {
        table.refuse(key,
                     fmt::format("there is no [channels.{}]{}", name, suggestion(name, names)));
    }
    return static_cast<std::uint32_t>(matches.front());
}

float float_at(const TomlTable& table, const std::string& key) {
    const double value = table.number(key);
    if (value != 0 && (std::abs(value) < 1e-37 || std::abs(value) > 1e37)) {
        table.refuse(key, "its size must be between 1e-37 and 1e37");
    }
    return static_cast<float>(value);
}

std::uint32_t choice_at(const TomlTable& table, const std::string& key,
                        const std::vector<std::string>& choices) {
    const std::vector<std::size_t> matches = matches_of(table.text(key), choices);
    if (matches.empty()) {
        table.refuse(
            key, fmt::format("'{}' is not one of: {}", table.text(key), fmt::join(choices, ", ")));
    }
    return static_cast<std::uint32_t>(matches.front());
}

std::vector<float> edges_at(const TomlTable& table, const std::string& key) {
    std::vector<float> edges;
    for (const double value : table.numbers(key)) {
        const auto edge = static_cast<float>(std::clamp(value, -1e37, 1e37));
        if (!edges.empty() && edge <= edges.back()) table.refuse(key, "the numbers must rise");
        edges.push_back(edge);
    }
    if (edges.empty()) table.refuse(key, "the list is empty");
    return edges;
}

MonitorPlan read_config(const std::string& path) {
    const TomlTable root = TomlTable::read(path);
    root.allow_only({"name", "sample_rate", "decimate", "window_s", "channels", "extremes",
                     "states", "life", "drift", "system"});
    MonitorPlan plan;
    plan.source = path;
    if (root.has("name")) plan.name = root.text("name");
    if (plan.name.size() >= SPARCAP_NAME_BYTES) {
        root.refuse("name", fmt::format("it may have at most {} bytes", SPARCAP_NAME_BYTES - 1));
    }
    read_rate(root, plan);
    if (root.has("extremes")) read_extremes(root.table("extremes"), plan);
    LifeUncertainty life;
    if (root.has("life")) read_life(root.table("life"), life);
    read_channels(root.table("channels"), life, plan);
    if (root.has("states")) read_states(root.table("states"), plan);
    if (root.has("drift")) read_drift(root.table("drift"), plan);
    if (root.has("system")) read_system(root.table("system"), plan);
    return plan;
}

}  // namespace sparcap::tool
