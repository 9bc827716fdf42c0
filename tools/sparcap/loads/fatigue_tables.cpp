#include "loads/fatigue_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/terminal.hpp"

namespace sparcap::tool::loads {
namespace {

constexpr std::size_t most_channels_by_case = 4;

std::string percent(double share) {
    return std::isnan(share) ? "-" : fmt::format("{:.2f} %", 100 * share);
}

std::string counted(std::size_t count, const char* noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

std::string scope_of(const FatigueResult& result) {
    std::string records =
        counted(result.files.size(), "record") + ", " + duration_text(result.duration_s);
    if (result.cases.empty()) return records;
    return fmt::format("A life of {:g} years from {} ({})", result.years,
                       counted(result.cases.size(), "load case"), records);
}

std::string legend_of(const FatigueResult& result) {
    return fmt::format("A DEL is the range that does {} damage in N_eq cycles.",
                       result.cases.empty() ? "the same" : "that life's");
}

TableText channel_table(const FatigueResult& result) {
    const bool has_invalid = std::any_of(
        result.channels.begin(), result.channels.end(),
        [](const ChannelFatigue& channel) { return channel.totals.invalid_samples > 0; });
    TableText cells{{"channel", "unit", "cycles", "N_eq"}, 2, {}};
    for (const double m : result.slopes) cells.header.push_back(fmt::format("DEL m={:g}", m));
    if (!result.curve.empty()) cells.header.insert(cells.header.end(), {"damage", "life, years"});
    if (has_invalid) cells.header.emplace_back("invalid");

    for (const ChannelFatigue& channel : result.channels) {
        const Totals& totals = channel.totals;
        std::vector<std::string> row = {
            channel.label, channel.column.unit,
            result.cases.empty() ? fmt::format("{}", totals.cycles) : rounded(totals.cycles),
            rounded(channel.neq, 6)};
        for (std::size_t i = 0; i < result.slopes.size(); ++i) {
            row.push_back(rounded(channel.del(i), 5));
        }
        if (channel.model)
            row.insert(row.end(), {rounded(totals.damage), rounded(channel.life_years)});
        if (has_invalid) row.push_back(std::to_string(totals.invalid_samples));
        cells.rows.push_back(std::move(row));
    }
    return cells;
}

std::string case_caption(const FatigueResult& result) {
    return fmt::format(
        "The cases cover {} of the time. Their shares of the damage{}{}:",
        percent(covered_share(result.cases)),
        result.curve.empty() ? fmt::format(" at m = {:g}", result.slopes.front()) : "",
        result.channels.size() > most_channels_by_case ? ", for the first channels" : "");
}

TableText case_table(const FatigueResult& result) {
    const std::size_t shown = std::min(result.channels.size(), most_channels_by_case);
    TableText cells{{"case", "wind bin, m/s", "files", "weight"}, 2, {}};
    for (std::size_t i = 0; i < shown; ++i) cells.header.push_back(result.channels[i].label);
    for (const LoadCase& entry : result.cases) {
        std::vector<std::string> row = {
            entry.name,
            std::isnan(entry.wind_low)
                ? ""
                : fmt::format("{:g} to {:g}", entry.wind_low, entry.wind_high),
            std::to_string(entry.files.size()),
            std::isnan(entry.per_year) ? percent(entry.time_share)
                                       : fmt::format("{:g} a year", entry.per_year)};
        for (std::size_t i = 0; i < shown; ++i) {
            row.push_back(percent(result.channels[i].case_shares[cells.rows.size()]));
        }
        cells.rows.push_back(std::move(row));
    }
    return cells;
}

}  // namespace sparcap::tool::loads
