#include "cli/commands.hpp"
#include "cli/monitor_output.hpp"
#include "monitor/run.hpp"

namespace sparcap::tool {

void add_monitor(CommandLine& commands) {
    const auto options = std::make_shared<MonitorOptions>();
    Command command =
        commands.add("monitor", "Run the controller's monitor over load files",
                     "sparcap monitor turbine.toml may.csv june.csv --state t07.state");
    command.option("CONFIG", options->config, "The monitor's configuration").required();
    command.option("FILE", options->feed.files, "Consecutive parts of one record");
    command.option("--state FILE", options->state,
                   "Resume from this state and save to it; with no FILE, report on it");
    command.option("--name NAME", options->name, "The turbine's, so that states are not mixed up");
    command.flag("--discard", options->discard,
                 "Let go of the history that a changed configuration has no place for");
    command.flag("--allow-overlap", options->feed.allow_overlap,
                 "Count a file even if it overlaps or repeats the record");
    command.load_file_options(options->feed.reading);
    const auto output = std::make_shared<MonitorOutput>();
    output->add_flags(command, options->hours);
    command.run([options, output] { output->show(run_monitor(*options), options->state); });
}

}  // namespace sparcap::tool
