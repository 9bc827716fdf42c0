#include "monitor/inspect.hpp"

#include "cli/commands.hpp"
#include "cli/monitor_output.hpp"
#include "io/error.hpp"

namespace sparcap::tool {

void add_inspect(CommandLine& commands) {
    struct Flags {
        std::vector<std::string> files;
        double hours = 1.0;
        MonitorOutput output;
    };
    const auto flags = std::make_shared<Flags>();
    Command command = commands.add("inspect", "What a model, a bundle or a fleet's states hold",
                                   "sparcap inspect fleet/*.state --report fleet.html");
    command.option("FILE", flags->files, "A model, a bundle, or one state or more").required();
    flags->output.add_flags(command, flags->hours);
    command.run([flags] {
        const Inspection inspection = inspect_files(flags->files, flags->hours);
        const std::vector<MonitorResults>& states = inspection.states;
        if (const ReportRequest& report = flags->output.report) {
            if (states.empty()) fail("--report needs a state; train --report describes a model");
            (states.size() == 1 ? monitor_page(states.front()) : fleet_page(inspection))
                .write(report);
        }
        if (flags->output.json) {
            inspection_json(inspection).print();
        } else {
            print_inspection(inspection);
        }
        print_warnings(inspection_warnings(inspection));
    });
}

}  // namespace sparcap::tool
