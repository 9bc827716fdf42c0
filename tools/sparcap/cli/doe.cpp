#include <fmt/core.h>

#include <iterator>

#include "cli/commands.hpp"
#include "cli/study_flags.hpp"
#include "report/csv.hpp"

namespace sparcap::tool {
namespace {

struct Flags {
    std::string path;
    study::DesignOptions design;
};

void print_csv(const std::vector<std::string>& names, const study::Matrix& design) {
    std::string line;
    for (const std::string& name : names) line += (line.empty() ? "" : ",") + csv_cell(name);
    fmt::print("{}\n", line);
    for (std::size_t i = 0; i < design.rows(); ++i) {
        line.clear();
        for (std::size_t j = 0; j < design.columns(); ++j) {
            fmt::format_to(std::back_inserter(line), "{}{}", j == 0 ? "" : ",", design[i][j]);
        }
        fmt::print("{}\n", line);
    }
}

}  // namespace

void add_doe(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    Command command =
        commands.add("doe", "A design of experiments over a study's variables, as CSV",
                     "sparcap doe study.toml -n 100 > design.csv");
    command.option("STUDY", flags->path, "The study, in TOML").required();
    add_design_flags(command, flags->design).required();
    command.run([flags] {
        const study::Variables variables = study::read_variables(study::open_study(flags->path));
        print_csv(variables.names, study::make_design(variables, flags->design));
    });
}

}  // namespace sparcap::tool
