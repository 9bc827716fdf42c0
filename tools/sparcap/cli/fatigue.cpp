#include "loads/fatigue.hpp"

#include "cli/commands.hpp"
#include "loads/fatigue_tables.hpp"
#include "report/json.hpp"
#include "report/pages/fatigue_page.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using loads::ChannelFatigue;
using loads::FatigueResult;

struct Flags {
    loads::FatigueOptions options;
    ReportRequest report;
    bool json = false;
};

Json channel_json(const ChannelFatigue& channel) {
    const loads::Totals& totals = channel.totals;
    Json json;
    json.set("name", channel.column.name)
        .set("unit", channel.column.unit)
        .set("column", channel.column.number)
        .set("cycles", totals.cycles)
        .set("neq", channel.neq)
        .set("del", totals.sums, [&](const loads::EquivalentCycles& sum) {
            return Json().set("m", sum.m).set("value", sum.del(channel.neq));
        });
    if (channel.model) {
        json.set("damage", totals.damage)
            .set("life_years", channel.life_years)
            .set("overloads", totals.overloads);
    }
    if (!channel.case_shares.empty()) json.set("case_shares", channel.case_shares);
    return json.set("min", totals.min)
        .set("max", totals.max)
        .set("invalid_samples", totals.invalid_samples)
        .set("valid_s", totals.valid_s)
        .set("forced_closures", totals.forced_closures);
}

Json case_json(const loads::LoadCase& entry) {
    return Json()
        .set("name", entry.name)
        .set("files", entry.files)
        .set("wind", entry.wind)
        .set("wind_low", entry.wind_low)
        .set("wind_high", entry.wind_high)
        .set("time_share", entry.time_share)
        .set("per_year", entry.per_year);
}

void print_json(const FatigueResult& result) {
    Json json;
    json.set("duration_s", result.duration_s);
    if (!result.curve.empty()) json.set("curve", result.curve);
    json.set("channels", result.channels, channel_json);
    if (!result.cases.empty())
        json.set("years", result.years).set("cases", result.cases, case_json);
    json.set("warnings", result.warnings).print();
}

void print_table(const loads::TableText& cells) {
    TextTable table(cells.header, cells.text_columns);
    for (const std::vector<std::string>& row : cells.rows) table.add(row);
    table.print();
}

void print_tables(const FatigueResult& result) {
    print_line(loads::scope_of(result));
    if (!result.curve.empty()) print_line("S-N curve: " + result.curve);
    print_line(loads::legend_of(result));
    print_table(loads::channel_table(result));
    if (result.cases.empty()) return;
    print_line();
    print_line(loads::case_caption(result));
    print_table(loads::case_table(result));
}

void add_damage_options(Command& command, loads::DamageOptions& damage) {
    command.option("--curve NAME", damage.curve, "A DNV S-N curve, such as dnv-d-air");
    command.option("--scale MPA_PER_UNIT", damage.scale, "Stress for one unit of the channel")
        .positive();
    command.option("--sn-m M", damage.m, "Your own curve, N = 10^LOG_A * MPa^-M")
        .between(least_slope, most_slope);
    command.option("--sn-log-a LOG_A", damage.log_a, "Its intercept");
    command.option("--sn-knee CYCLES", damage.knee_cycles, "Where its second slope begins")
        .positive();
    command.option("--sn-m2 M", damage.m2, "Its second slope").between(least_slope, most_slope);
    command.option("--sn-log-a2 LOG_A", damage.log_a2, "Its intercept (default: the slopes meet)");
    command.option("--cutoff MPA", damage.cutoff_mpa, "Smaller stress ranges do no damage")
        .not_negative();
    command.option("--scf FACTOR", damage.scf, "Stress concentration factor").positive();
    command.option("--thickness MM", damage.thickness_mm, "For the thickness effect").positive();
    command.option("--thickness-exponent K", damage.thickness_exponent, "(default: the curve's)")
        .not_negative();
    command.option("--reference-thickness MM", damage.reference_thickness_mm, "(default: 25)")
        .positive();
    command.option("--ultimate MPA", damage.ultimate_mpa, "Apply Goodman's mean stress correction")
        .positive();
    command.option("--safety-factor FACTOR", damage.safety_factor, "On stress ranges").positive();
    command.option("--dff FACTOR", damage.design_fatigue_factor, "Design fatigue factor, on damage")
        .positive();
}

}  // namespace

void add_fatigue(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    loads::FatigueOptions& options = flags->options;
    Command command = commands.add(
        "fatigue", "Rainflow cycles, damage-equivalent loads and Miner damage",
        "sparcap fatigue run.outb --channel TwrBsMyt --m 4 --curve dnv-d-air --scale 0.001");
    command.option("FILE", options.files, "Load files, taken as independent records");
    command.option("--channel NAME", options.channels, "A channel to count (default: all)");
    command.option("--m M", options.slopes, "A slope for the DELs (default: 4 and 10)")
        .between(least_slope, most_slope);
    command.option("--neq N", options.neq, "Cycles of a DEL (default: one a second)").positive();
    command.option("--hysteresis H", options.hysteresis, "Leave out ranges up to this")
        .between(0, Screen::largest);
    add_damage_options(command, options.damage);
    command.option("--cases TABLE", options.cases,
                   "Load cases for a whole life, with columns file, case, wind, share, per_year");
    command.option("--weibull SHAPE:SCALE", options.weibull, "The wind that weights them, in m/s");
    command.option("--years Y", options.years, "The length of that life (default: 25)").positive();
    command.option("--cycles FILE.csv", options.cycles_csv, "Write every cycle");
    command.option("--spectrum FILE.csv", options.spectrum_csv, "Write the range spectra");
    command.option("--per-file FILE.csv", options.per_file_csv, "Write each file's own results");
    command.option("--threads N", options.threads, "How many files at once (default: one a core)");
    command.load_file_options(options.reading);
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] {
        flags->options.for_report = static_cast<bool>(flags->report);
        const FatigueResult result = loads::analyse_fatigue(flags->options);
        if (flags->report) fatigue_page(result, flags->options).write(flags->report);
        (flags->json ? print_json : print_tables)(result);
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
