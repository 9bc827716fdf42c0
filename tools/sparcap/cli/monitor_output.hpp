#pragma once
#include "cli/command_line.hpp"
#include "report/pages/monitor_page.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {

/// How `monitor`, `merge` and `inspect` are asked to show a Monitor's results.
struct MonitorOutput {
    ReportRequest report;
    bool json = false;

    void add_flags(Command& command, double& hours) {
        command
            .option("--hours H", hours,
                    "Give the chance of an exceedance in this time (default: 1)")
            .positive();
        command.json_flag(json);
        command.report_option(report);
    }

    void show(const MonitorResults& results, const std::string& state = "") const {
        if (report) {
            Page page = monitor_page(results);
            if (!state.empty()) page.input(state);
            page.write(report);
        }
        if (json) {
            results_json(results).print();
        } else {
            print_results(results);
        }
        print_warnings(results.warnings);
    }
};

}  // namespace sparcap::tool
