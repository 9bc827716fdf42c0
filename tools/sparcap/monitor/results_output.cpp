// A Monitor's results as JSON and as tables.
#include <fmt/core.h>

#include <cmath>
#include <set>

#include "monitor/results.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

Json channel_json(const ChannelResult& channel) {
    const sparcap_channel& readings = channel.readings;
    return Json()
        .set("name", channel.name)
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
        .set("forced_closures", readings.forced_closures);
}

std::string cell(double value) { return std::isnan(value) ? "" : rounded(value); }

void print_channels(const std::vector<ChannelResult>& channels) {
    std::set<double> slopes;
    for (const ChannelResult& channel : channels) {
        for (const sparcap_del& del : channel.dels) slopes.insert(del.m);
    }
    std::vector<std::string> header = {"channel", "unit", "min", "max", "cycles"};
    for (const double m : slopes) header.push_back(fmt::format("DEL m={:g}", m));
    header.insert(header.end(), {"damage", "invalid"});
    TextTable table(header, 2);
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
        table.add(row);
    }
    table.print();
    if (!slopes.empty()) print_line("A DEL is a range, for N_eq = one cycle in each valid second.");
}

}  // namespace

Json results_json(const MonitorResults& results) {
    const sparcap_summary& summary = results.summary;
    Json json;
    json.set("name", results.plan.name)
        .set("digest", results.digest)
        .set("samples", summary.samples)
        .set("duration_s", summary.duration_s)
        .set("gaps", summary.gaps)
        .set("missing_s", summary.missing_s)
        .set("channels", results.channels, channel_json)
        .set("extremes", nullptr)
        .set("drift", nullptr)
        .set("system", nullptr)
        .set("warnings", results.warnings);
    if (results.risk) json.set("extremes", risk_json(*results.risk));
    return json;
}

void print_results(const MonitorResults& results) {
    const sparcap_summary& summary = results.summary;
    const std::string& name = results.plan.name;
    print_line(fmt::format("{}{} samples at {:g} Hz, {}; digest {}",
                           name.empty() ? "" : name + ": ", summary.samples, summary.sample_rate_hz,
                           duration_text(summary.duration_s), results.digest));
    if (summary.gaps > 0) {
        print_line(fmt::format("{} gaps, {} in all, are not counted as time.", summary.gaps,
                               duration_text(summary.missing_s)));
    }
    print_line();
    print_channels(results.channels);
    if (results.risk) {
        print_line();
        print_risk(*results.risk);
    }
}

}  // namespace sparcap::tool
