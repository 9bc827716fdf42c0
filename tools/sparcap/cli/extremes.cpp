#include "extremes/extremes.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "report/pages/risk_page.hpp"
#include "report/terminal.hpp"
#include "sparcap/extremes/gaidai_xing.hpp"

namespace sparcap::tool {
namespace {

struct Flags {
    extremes::Options options;
    bool json = false;
    ReportRequest report;
};

std::string demonstration_note(double factor) {
    return fmt::format("A demonstration, with limits of {:g} times the extremes seen.", factor);
}

void write_report(const Flags& flags, const extremes::Result& result) {
    const std::size_t files = result.files.size();
    Page page("Extreme loads",
              fmt::format("{} file{}, {} in all. {}", files, files == 1 ? "" : "s",
                          duration_text(result.duration_s),
                          result.limit_factor ? demonstration_note(*result.limit_factor) : ""));
    add_risk_headlines(page, result.risk);
    if (result.risk.reason.empty()) {
        page.headline("Governing limit", result.risk.governing_limit().label);
    }
    page.warnings(result.warnings);
    add_risk_sections(page, result.risk);
    if (!flags.options.cases.empty()) {
        page.input(flags.options.cases);
        for (const std::string& file : result.files) page.input(file);
    }
    page.write(flags.report);
}

void run(const Flags& flags) {
    const extremes::Result result = extremes::analyse(flags.options);
    if (flags.report) write_report(flags, result);
    if (flags.json) {
        risk_json(result.risk)
            .set("duration_s", result.duration_s)
            .set("demonstration", result.limit_factor.has_value())
            .set("warnings", result.warnings)
            .print();
    } else {
        if (result.limit_factor) print_line(demonstration_note(*result.limit_factor));
        print_risk(result.risk);
    }
    print_warnings(result.warnings);
}

void add_state_options(Command& command, extremes::Options& options) {
    command.option("--state-channel NAME", options.state_channel,
                   "Its mean in each window chooses the operating state");
    command.option("--edges A,B,...", options.edges, "Between the states' bins");
    command.option("--window SECONDS", options.window_s, "That window (default: 600)").positive();
    command.option("--cases TABLE", options.cases, "Load cases and their weights, as for fatigue");
    command.option("--weibull SHAPE:SCALE", options.weibull, "The wind that weights bins or cases");
    command.option("--weights A,B,...", options.weights,
                   "One for each bin, or else each file (default: by time observed)");
}

}  // namespace

void add_extremes(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    extremes::Options& options = flags->options;
    Command command = commands.add(
        "extremes", "How often a load passes its limit, and return levels",
        "sparcap extremes run*.outb --limit TwrBsMyt=150000 --limit RotTorq=-500:7000");
    command.option("FILE", options.files, "Load files, taken as independent records");
    command.option("--limit NAME=HIGH", options.limits,
                   "A channel's limit; also NAME=LOW:HIGH and NAME=LOW:");
    command
        .option("--limit-factor F", options.limit_factor,
                "Demonstrate with limits of F times the extremes seen (1.5 if no limit is given)")
        .positive();
    command.option("--channel NAME", options.channels, "A channel for that (default: all)");
    command.option("--reference NAME=VALUE", options.references,
                   "The zero of the factor and of gaidai-xing's scale (default: 0)");
    command.option("--hours H", options.hours, "The time of the probability (default: 1)")
        .positive();
    command.option("--method NAME", options.method, "The estimator (default: per-channel)")
        .one_of({method_name(SPARCAP_PER_CHANNEL), method_name(SPARCAP_GAIDAI_XING)});
    command
        .option("--decluster SECONDS", options.decluster_s,
                "Closer peaks are one event (default: 10; 48 h for rows a minute or more apart)")
        .positive();
    command.option("--k K", options.k, "The order of gaidai-xing (default: 6)")
        .between(1, gaidai_xing::most_k);
    command
        .option("--cut-on LEVEL", options.cut_on, "Where its fit starts, from 0 to 1 at the limit")
        .not_negative();
    command.option("--hysteresis H", options.hysteresis, "Smaller swings make no peak")
        .between(0, double{Screen::largest});
    add_state_options(command, options);
    command.load_file_options(options.reading);
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] { run(*flags); });
}

}  // namespace sparcap::tool
