#include "monitor/merge.hpp"

#include "cli/commands.hpp"
#include "cli/monitor_output.hpp"

namespace sparcap::tool {

void add_merge(CommandLine& commands) {
    const auto options = std::make_shared<MergeOptions>();
    Command command =
        commands.add("merge", "Join the states of consecutive records, or sum independent ones",
                     "sparcap merge may.state june.state --out summer.state");
    command.option("STATE", options->states, "States with the same channels").required();
    command.option("--out STATE", options->out, "The state to write").required();
    command.flag("--independent", options->independent,
                 "No cycle runs from one record into the next, as with seeds or turbines");
    const auto output = std::make_shared<MonitorOutput>();
    output->add_flags(command, options->hours);
    command.run([options, output] { output->show(merge_states(*options)); });
}

}  // namespace sparcap::tool
