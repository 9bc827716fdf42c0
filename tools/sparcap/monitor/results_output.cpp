// A Monitor's results as JSON and as tables.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "monitor/results.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

Json life_json(const sparcap_life& life) {
    return Json()
        .set("beta", life.beta)
        .set("pf", life.pf)
        .set("remaining_years", life.remaining_years)
        .set("years_to_target", life.years_to_target)
        .set("target_beta", life.target_beta);
}

Json drift_json(const MonitorResults& results) {
    std::vector<Json> channels;
    for (const ChannelResult& channel : results.channels) {
        if (!channel.drift) continue;
        const sparcap_drift& drift = *channel.drift;
        const auto known = [&](double value) {
            return drift.status < SPARCAP_ZERO_SIGMA ? std::nan("") : value;
        };
        channels.push_back(Json()
                               .set("name", channel.name)
                               .set("status", drift_status_text(drift.status))
                               .set("alarm", is_alarm(drift))
                               .set("state", drift.state)
                               .set("state_name", drift_state_text(results.plan, drift.state))
                               .set("windows", drift.windows)
                               .set("m", drift.m)
                               .set("damage_ratio", damage_ratio(drift))
                               .set("evidence", known(drift.evidence))
                               .set("mu", known(drift.mu))
                               .set("sigma", known(drift.sigma))
                               .set("reference_mu", known(drift.reference_mu))
                               .set("reference_sigma", known(drift.reference_sigma))
                               .set("kl", known(drift.kl))
                               .set("j", known(drift.j))
                               .set("kl_transformed", known(drift.kl_transformed)));
    }
    return Json().set("alarm", results.drift_alarms() > 0).set("channels", channels);
}

Json system_json(const SystemResult& system) {
    return Json()
        .set("probability", system.probability)
        .set("events", system.events, [](const SystemResult::Event& event) {
            return Json()
                .set("name", event.name)
                .set("probability", event.probability)
                .set("live", event.live);
        });
}

Json channel_json(const ChannelResult& channel) {
    const sparcap_channel& readings = channel.readings;
    Json json;
    json.set("name", channel.name)
        .set("unit", channel.unit)
        .set("cycles", readings.cycles)
        .set("del", channel.dels,
             [](const sparcap_del& del) { return Json().set("m", del.m).set("value", del.value); })
        .set("damage", readings.damage)
        .set("min", readings.min)
        .set("max", readings.max)
        .set("valid_s", readings.valid_s)
        .set("invalid_samples", readings.invalid_samples)
        .set("implausible_samples", readings.implausible_samples)
        .set("stuck_samples", readings.stuck_samples)
        .set("stale", readings.stale)
        .set("overloads", readings.overloads)
        .set("forced_closures", readings.forced_closures)
        .set("outside_domain", readings.outside_domain)
        .set("recomputed", readings.recomputed);
    return channel.life ? json.set("life", life_json(*channel.life)) : json.set("life", nullptr);
}

std::string cell(double value) { return std::isnan(value) ? "" : rounded(value); }

}  // namespace

Rows channel_rows(const MonitorResults& results) {
    const std::vector<ChannelResult>& channels = results.channels;
    std::set<double> slopes;
    for (const ChannelResult& channel : channels) {
        for (const sparcap_del& del : channel.dels) slopes.insert(del.m);
    }
    std::vector<std::string> header = {"channel", "unit", "min", "max", "cycles"};
    for (const double m : slopes) header.push_back(fmt::format("DEL m={:g}", m));
    header.insert(header.end(), {"damage", "invalid"});
    Rows table{header, 2};
    for (const ChannelResult& channel : channels) {
        const sparcap_channel& readings = channel.readings;
        std::vector<std::string> row = {
            channel.name, channel.unit, rounded(readings.min), rounded(readings.max),
            std::isnan(readings.cycles) ? "" : fmt::format("{:.1f}", readings.cycles)};
        for (const double m : slopes) {
            row.emplace_back();
            for (const sparcap_del& del : channel.dels) {
                if (del.m == m) row.back() = rounded(del.value);
            }
        }
        row.push_back(cell(readings.damage));
        row.push_back(readings.invalid_samples > 0 ? std::to_string(readings.invalid_samples) : "");
        table.rows.push_back(row);
    }
    return table;
}

Rows life_rows(const MonitorResults& results) {
    Rows table{{"channel", "beta", "pf", "years until D = 1", "target beta", "years until then"}};
    for (const ChannelResult& channel : results.channels) {
        if (!channel.life) continue;
        const sparcap_life& life = *channel.life;
        table.rows.push_back({channel.name, rounded(life.beta, 3), rounded(life.pf, 2),
                              years_text(life.remaining_years), rounded(life.target_beta, 3),
                              years_text(life.years_to_target)});
    }
    return table;
}

Rows drift_rows(const MonitorResults& results) {
    Rows table{{"channel", "drift", "in the state", "windows", "damage / reference", "evidence"},
               3};
    for (const ChannelResult& channel : results.channels) {
        if (!channel.drift) continue;
        const sparcap_drift& drift = *channel.drift;
        const bool tested = drift.status >= SPARCAP_STEADY;
        table.rows.push_back(
            {channel.name, drift_status_text(drift.status),
             drift.status == SPARCAP_UNSEEN_STATE ? ""
                                                  : drift_state_text(results.plan, drift.state),
             std::to_string(drift.windows), tested ? rounded(damage_ratio(drift), 3) : "",
             tested ? fmt::format("{:.2f}", drift.evidence) : ""});
    }
    return table;
}

Rows system_rows(const MonitorResults& results) {
    Rows table{{"fault tree", "from", "pf by now"}, 2};
    if (!results.system) return table;
    table.rows.push_back({"the system", "its events", rounded(results.system->probability, 3)});
    for (const SystemResult::Event& event : results.system->events) {
        table.rows.push_back(
            {event.name, event.live ? "its damage" : "a constant", rounded(event.probability, 3)});
    }
    return table;
}

std::string record_text(const MonitorResults& results) {
    const sparcap_summary& summary = results.summary;
    std::string text = fmt::format("{} samples at {:g} Hz, {}", summary.samples,
                                   summary.sample_rate_hz, duration_text(summary.duration_s));
    if (is_utc(summary.start_s) && is_utc(summary.end_s)) {
        text +=
            fmt::format(", from {} to {}", time_text(summary.start_s), time_text(summary.end_s));
    }
    if (summary.gaps > 0) {
        text += fmt::format(", without {} in {} gap{}", duration_text(summary.missing_s),
                            summary.gaps, summary.gaps > 1 ? "s" : "");
    }
    return text;
}

std::string years_text(double years) { return std::isinf(years) ? "never" : rounded(years, 3); }

void print_rows(const Rows& rows) {
    if (rows.rows.empty()) return;
    TextTable table(rows.header, rows.text_columns);
    for (const std::vector<std::string>& row : rows.rows) table.add(row);
    print_line();
    table.print();
}

Json results_json(const MonitorResults& results) {
    const sparcap_summary& summary = results.summary;
    Json json;
    json.set("name", results.name)
        .set("digest", results.digest)
        .set("samples", summary.samples)
        .set("duration_s", summary.duration_s)
        .set("gaps", summary.gaps)
        .set("missing_s", summary.missing_s)
        .set("start_s", summary.start_s)
        .set("end_s", summary.end_s)
        .set("channels", results.channels, channel_json)
        .set("extremes", nullptr)
        .set("drift", nullptr)
        .set("system", nullptr)
        .set("warnings", results.warnings);
    if (results.risk) json.set("extremes", risk_json(*results.risk));
    if (results.plan.drift) json.set("drift", drift_json(results));
    if (results.system) json.set("system", system_json(*results.system));
    return json;
}

void print_results(const MonitorResults& results) {
    print_line(fmt::format("{}{}; digest {}", results.name.empty() ? "" : results.name + ": ",
                           record_text(results), results.digest));
    print_rows(channel_rows(results));
    if (std::any_of(results.channels.begin(), results.channels.end(),
                    [](const ChannelResult& channel) { return !channel.dels.empty(); })) {
        print_line("A DEL is a range, for N_eq = one cycle in each valid second.");
    }
    print_rows(life_rows(results));
    print_rows(drift_rows(results));
    print_rows(system_rows(results));
    if (results.risk) {
        print_line();
        print_risk(*results.risk);
    }
}

}  // namespace sparcap::tool
