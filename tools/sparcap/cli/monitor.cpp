#include "cli/commands.hpp"
#include "monitor/run.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {

void add_monitor(CommandLine& commands) {
    struct Flags {
        MonitorOptions options;
        bool json = false;
    };
    const auto flags = std::make_shared<Flags>();
    MonitorOptions& options = flags->options;
    Command command =
        commands.add("monitor", "Run the controller's monitor over load files",
                     "sparcap monitor turbine.toml may.csv june.csv --state t07.state");
    command.option("CONFIG", options.config, "The monitor's configuration").required();
    command.option("FILE", options.feed.files, "Consecutive parts of one record");
    command
        .option("--hours H", options.hours,
                "Give the chance of an exceedance in this time (default: 1)")
        .positive();
    command.flag("--allow-overlap", options.feed.allow_overlap,
                 "Count a file even if it overlaps or repeats the record");
    command.load_file_options(options.feed.reading);
    command.json_flag(flags->json);
    command.run([flags] {
        const MonitorResults results = run_monitor(flags->options);
        if (flags->json) {
            results_json(results).print();
        } else {
            print_results(results);
        }
        print_warnings(results.warnings);
    });
}

}  // namespace sparcap::tool
