#include "monitor/model_wiring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/names.hpp"
#include "monitor/config.hpp"
#include "sparcap/signal/units.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool {
namespace {

template <typename Items>
std::vector<std::string> names_of(const Items& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const auto& item : items) names.push_back(item.name);
    return names;
}

/// A side without a unit is taken to have the other's.
float factor_between(const std::string& from, const std::string& to, const std::string& what,
                     const TomlTable& table) {
    const double factor = from.empty() || to.empty() ? 1.0 : unit_factor(from.c_str(), to.c_str());
    if (factor == 0) {
        table.refuse("model", fmt::format("{}: '{}' does not convert to '{}'", what, from, to));
    }
    return static_cast<float>(factor);
}

/// Takes the statistic's suffix off the name.
std::uint32_t split_statistic(std::string& name, const TomlTable& table) {
    const std::size_t split = name.rfind('_');
    const std::vector<std::size_t> matches =
        matches_of(name.substr(split == std::string::npos ? 0 : split),
                   {"_mean", "_sd", "_min", "_max", "_std"});
    if (matches.empty() || split == 0) {
        table.refuse("yields",
                     fmt::format("the model's input '{}' is not a channel's _mean, _sd, _min or "
                                 "_max; say which with inputs = {{ {} = \"CHANNEL_mean\" }}",
                                 name, name));
    }
    name.resize(split);
    constexpr std::uint32_t statistics[] = {bundle::Wire::mean, bundle::Wire::sd, bundle::Wire::min,
                                            bundle::Wire::max, bundle::Wire::sd};
    return statistics[matches.front()];
}

void choose_output(const ModelFile& file, const TomlTable& table, MonitorPlan::Channel& channel) {
    const std::vector<std::string> names = names_of(file.outputs());
    const std::string wanted = table.has("output") ? table.text("output") : channel.name;
    std::vector<std::size_t> matches = matches_of(wanted, names);
    if (names.size() == 1 && !table.has("output")) matches = {0};
    if (matches.size() != 1) {
        table.refuse("model",
                     fmt::format("it has no output '{}'{}", wanted, suggestion(wanted, names)));
    }
    channel.record.model_output = static_cast<std::uint32_t>(matches.front());
    const std::string& unit = file.outputs()[matches.front()].unit;
    if (channel.unit.empty()) channel.unit = unit;
    channel.record.gain *= factor_between(unit, channel.unit, "its output", table);
}

void check_rate(const ModelFile& file, const TomlTable& table, const MonitorPlan& plan) {
    const double rate = file.model().rate_hz();
    if (rate == 0) return;
    if (table.has("yields")) table.refuse("yields", "a model with memory must run at every step");
    if (std::abs(rate * plan.step_s() - 1) > 1e-3) {
        table.refuse("model", fmt::format("it was trained at {:g} Hz, but sample_rate / decimate "
                                          "is {:g} Hz",
                                          rate, 1 / plan.step_s()));
    }
}

}  // namespace

std::vector<std::string> ModelWiring::attach(const TomlTable& table, const MonitorPlan& plan,
                                             MonitorPlan::Channel& channel) {
    const ModelFile file = ModelFile::load(table.path("model"));
    check_rate(file, table, plan);
    choose_output(file, table, channel);
    channel.record.origin = bundle::Channel::model;
    if (table.has("yields")) {
        channel.record.origin =
            bundle::Channel::window_del + choice_at(table, "yields", {"del", "damage"});
        if (!table.has("stuck_s")) channel.record.stuck_after = 0;
    }

    if (table.has("inputs")) table.table("inputs").allow_only(names_of(file.inputs()));
    Use use{table, std::string(file.bytes()), {}};
    std::vector<std::string> needed;
    for (const ModelContents::Input& input : file.inputs()) {
        Source source{input.name, bundle::Wire::value, input.unit};
        if (table.has("inputs") && table.table("inputs").has(input.name)) {
            source.channel = table.table("inputs").text(input.name);
        }
        if (table.has("yields")) source.statistic = split_statistic(source.channel, table);
        needed.push_back(source.channel);
        use.sources.push_back(source);
    }
    channel.record.model_index = index_of(std::move(use));
    return needed;
}

std::uint32_t ModelWiring::index_of(Use use) {
    const auto same_source = [](const Source& a, const Source& b) {
        return a.channel == b.channel && a.statistic == b.statistic;
    };
    const auto found = std::find_if(uses_.begin(), uses_.end(), [&](const Use& other) {
        return other.bytes == use.bytes && std::equal(use.sources.begin(), use.sources.end(),
                                                      other.sources.begin(), same_source);
    });
    const auto index = static_cast<std::uint32_t>(found - uses_.begin());
    if (index == bundle::most_models) {
        use.table.refuse("model", fmt::format("there may be at most {} models", index));
    }
    if (found == uses_.end()) uses_.push_back(std::move(use));
    return index;
}

std::vector<std::pair<std::string, std::string>> ModelWiring::inputs_missing_from(
    std::vector<std::string> channels) const {
    std::vector<std::pair<std::string, std::string>> missing;
    for (const Use& use : uses_) {
        for (const Source& source : use.sources) {
            if (!matches_of(source.channel, channels).empty()) continue;
            channels.push_back(source.channel);
            missing.emplace_back(source.channel, source.unit);
        }
    }
    return missing;
}

void ModelWiring::wire(MonitorPlan& plan) const {
    for (const Use& use : uses_) {
        MonitorPlan::Model model{use.bytes, {}};
        for (const Source& source : use.sources) {
            const std::uint32_t index = channel_named(plan, source.channel, use.table, "model");
            MonitorPlan::Channel& channel = plan.channels[index];
            // Files are then converted to what the model was trained on.
            if (channel.unit.empty() && channel.input_unit.empty() &&
                channel.record.origin == bundle::Channel::input && channel.record.gain == 1) {
                channel.unit = channel.input_unit = source.unit;
            }
            model.wires.push_back({index, source.statistic,
                                   factor_between(channel.unit, source.unit,
                                                  "its input " + channel.name, use.table)});
        }
        plan.models.push_back(std::move(model));
    }
}

}  // namespace sparcap::tool
