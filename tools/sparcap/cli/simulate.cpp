#include "study/campaign/simulate.hpp"

#include <fmt/core.h>

#include <cmath>

#include "cli/commands.hpp"
#include "cli/study_flags.hpp"
#include "report/json.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using study::OutputSummary;
using study::SimulateResult;

struct Flags {
    study::SimulateOptions options;
    std::string slurm_task;
    bool json = false;
};

Json output_json(const OutputSummary& output) {
    return Json()
        .set("name", output.name)
        .set("mean", output.mean)
        .set("sd", output.sd)
        .set("min", output.min)
        .set("max", output.max)
        .set("surrogate_error", output.surrogate_error);
}

Json to_json(const SimulateResult& result) {
    Json statuses;
    for (const auto& [status, count] : result.statuses) statuses.set(status, count);
    return Json()
        .set("results", result.results_path)
        .set("points", result.points)
        .set("runs", result.runs)
        .set("reused", result.reused)
        .set("status", statuses)
        .set("outputs", result.outputs, output_json)
        .set("warnings", result.warnings);
}

void print_table(const SimulateResult& result) {
    TextTable table({"output", "mean", "sd", "min", "max", "surrogate RMSE / sd"});
    for (const OutputSummary& output : result.outputs) {
        table.add({output.name, rounded(output.mean), rounded(output.sd), rounded(output.min),
                   rounded(output.max),
                   std::isnan(output.surrogate_error) ? "" : rounded(output.surrogate_error, 2)});
    }
    table.print();
    std::string counts;
    for (const auto& [status, count] : result.statuses) {
        if (count > 0) counts += fmt::format(", {} {}", count, status);
    }
    if (result.reused > 0) counts += fmt::format("; {} were already finished", result.reused);
    print_line();
    print_line(fmt::format("{}: {} runs{}", result.results_path, result.runs, counts));
}

}  // namespace

void add_simulate(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    study::SimulateOptions& options = flags->options;
    Command command = commands.add("simulate", "Runs a study's solver over a design of experiments",
                                   "sparcap simulate study.toml -n 100 --out campaign --jobs 4");
    command.option("STUDY", options.path, "The study, in TOML").required();
    add_design_flags(command, options.design);
    add_execution_flags(command, options.execution).required();
    command
        .option(
            "--goal ERROR", options.goal,
            "Add points until a surrogate's cross-validated RMSE is this share of each output's sd")
        .positive();
    command
        .option("--max-points N", options.max_points, "But stop at so many (default 10 times -n)")
        .positive();
    command.option("--slurm-task LIST", flags->slurm_task, "Used by the jobs that --slurm submits");
    command.json_flag(flags->json);
    command.run([flags] {
        if (!flags->slurm_task.empty()) {
            study::simulate_slurm_task(flags->options, flags->slurm_task);
            return;
        }
        const SimulateResult result = study::simulate(flags->options);
        if (flags->json) {
            to_json(result).print();
        } else {
            print_table(result);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
