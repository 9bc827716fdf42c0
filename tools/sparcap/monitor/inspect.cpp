#include "monitor/inspect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "monitor/state_file.hpp"
#include "monitor/stored_file.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

const char* origin_text(const bundle::Channel& record) {
    constexpr const char* texts[] = {"input", "combination", "model", "window model",
                                     "window model"};
    return texts[record.origin];
}

std::vector<double> slopes_of(const bundle::Channel& record) {
    return {record.slopes, record.slopes + record.slope_count};
}

/// NaN where there is none.
double limit_of(const MonitorPlan& plan, std::size_t channel, std::uint32_t lower) {
    for (const bundle::Limit& limit : plan.limits) {
        if (limit.channel == channel && limit.lower == lower) return limit.level;
    }
    return std::nan("");
}

Json bundle_json(const BundleContents& contents) {
    const MonitorPlan& plan = contents.plan;
    std::vector<Json> channels;
    for (const MonitorPlan::Channel& channel : plan.channels) {
        const std::size_t index = channels.size();
        channels.push_back(Json()
                               .set("name", channel.name)
                               .set("unit", channel.unit)
                               .set("origin", origin_text(channel.record))
                               .set("m", slopes_of(channel.record))
                               .set("has_damage", channel.record.has_damage != 0)
                               .set("has_drift", channel.record.drift != 0)
                               .set("lower_limit", limit_of(plan, index, 1))
                               .set("upper_limit", limit_of(plan, index, 0)));
    }
    return Json()
        .set("name", plan.name)
        .set("sample_rate", plan.settings.sample_rate)
        .set("decimate", plan.settings.decimation)
        .set("channels", channels)
        .set("models", plan.models.size())
        .set("events", plan.events.size())
        .merge(footprint_json(contents.footprint));
}

void print_bundle(const BundleContents& contents) {
    const MonitorPlan& plan = contents.plan;
    print_line(fmt::format(
        "An intact bundle{}: {:g} Hz; operating states: {}; models: {}; fault-tree events: {}",
        plan.name.empty() ? "" : " for " + plan.name, plan.settings.sample_rate,
        plan.extremes.modes * (plan.edges.size() + 1), plan.models.size(), plan.events.size()));
    Rows table{{"channel", "unit", "origin", "m", "damage", "drift", "lower limit", "upper limit"},
               6};
    for (const MonitorPlan::Channel& channel : plan.channels) {
        const auto limit = [&](std::uint32_t lower) {
            const double level = limit_of(plan, table.rows.size(), lower);
            return std::isnan(level) ? "" : rounded(level, 6);
        };
        table.rows.push_back({channel.name, channel.unit, origin_text(channel.record),
                              fmt::format("{:g}", fmt::join(slopes_of(channel.record), ", ")),
                              channel.record.has_damage != 0 ? "yes" : "",
                              channel.record.drift != 0 ? "yes" : "", limit(1), limit(0)});
    }
    print_rows(table);
    print_line();
    print_footprint(contents.footprint);
}

Json state_json(const MonitorResults& state) {
    return results_json(state).set("file", state.plan.source);
}

}  // namespace

Inspection inspect_files(const std::vector<std::string>& paths, double hours) {
    Inspection inspection;
    for (const std::string& path : paths) {
        const std::string bytes = read_stored(path);
        const StoredKind kind = stored_kind(bytes);
        if (kind == StoredKind::other && bytes.find("SPCS") == std::string::npos) {
            fail("{}: not a model, a bundle or a state, or damaged at its start", path);
        }
        if (kind != StoredKind::model && kind != StoredKind::bundle) {
            const StateFile state = parse_state(bytes, path);
            HostMonitor monitor = open_state(state);
            MonitorResults& results =
                inspection.states.emplace_back(read_results(monitor, state.provenance, hours));
            results.warnings.insert(results.warnings.begin(), state.warnings.begin(),
                                    state.warnings.end());
        } else if (paths.size() > 1) {
            fail("{}: several files must all be states", path);
        } else if (kind == StoredKind::model) {
            inspection.model.emplace(bytes, path);
        } else {
            HostMonitor monitor(bytes, path);
            inspection.bundle = {monitor.plan(), footprint_of(monitor)};
        }
    }
    std::stable_sort(inspection.states.begin(), inspection.states.end(),
                     [](const MonitorResults& a, const MonitorResults& b) {
                         const double first = remaining_years(a);
                         const double second = remaining_years(b);
                         return first < second || (!std::isnan(first) && std::isnan(second));
                     });
    return inspection;
}

std::string turbine_name(const MonitorResults& state) {
    return state.name.empty() ? state.plan.source : state.name;
}

double remaining_years(const MonitorResults& state) {
    const ChannelResult* const channel = state.shortest_lived();
    return channel != nullptr && channel->life ? channel->life->remaining_years : std::nan("");
}

Rows fleet_rows(const std::vector<MonitorResults>& states) {
    Rows table{{"turbine", "file", "first to wear out", "counted", "damage", "years left",
                "exceedances an hour", "system pf", "drift alarms"},
               3};
    for (const MonitorResults& state : states) {
        const ChannelResult* const channel = state.shortest_lived();
        const bool wears = channel != nullptr;
        table.rows.push_back(
            {state.name, state.plan.source, wears ? channel->name : "",
             duration_text(state.summary.duration_s),
             wears ? rounded(channel->readings.damage) : "",
             wears ? years_text(remaining_years(state)) : "",
             state.risk ? rounded(state.risk->system.rate_per_hour.estimate, 2) : "",
             state.system ? rounded(state.system->probability, 2) : "",
             state.plan.drift ? std::to_string(state.drift_alarms()) : ""});
    }
    return table;
}

Json inspection_json(const Inspection& inspection) {
    const auto of_kind = [](const char* kind, const Json& contents) {
        return Json().set("kind", kind).set("intact", true).merge(contents);
    };
    if (inspection.model) return of_kind("model", model_json(*inspection.model));
    if (inspection.bundle) return of_kind("bundle", bundle_json(*inspection.bundle));
    if (inspection.states.size() == 1)
        return of_kind("state", state_json(inspection.states.front()));
    return of_kind("fleet", Json().set("states", inspection.states, state_json));
}

void print_inspection(const Inspection& inspection) {
    if (inspection.model) {
        print_model(*inspection.model);
    } else if (inspection.bundle) {
        print_bundle(*inspection.bundle);
    } else if (inspection.states.size() == 1) {
        print_line("An intact state.");
        print_results(inspection.states.front());
    } else {
        print_line(fmt::format("{} intact states, the shortest remaining life first.",
                               inspection.states.size()));
        print_rows(fleet_rows(inspection.states));
    }
}

std::vector<std::string> inspection_warnings(const Inspection& inspection) {
    std::vector<std::string> warnings;
    for (const MonitorResults& state : inspection.states) {
        const std::string prefix = inspection.states.size() > 1 ? state.plan.source + ": " : "";
        for (const std::string& warning : state.warnings) warnings.push_back(prefix + warning);
    }
    return warnings;
}

}  // namespace sparcap::tool
