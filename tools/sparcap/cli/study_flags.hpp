#pragma once
#include "cli/command_line.hpp"
#include "study/campaign/campaign.hpp"
#include "study/design/design.hpp"

namespace sparcap::tool {

/// The flags with which `doe` and `simulate` make the same design. Returns -n.
inline Option add_design_flags(Command& command, study::DesignOptions& design) {
    const Option points = command.option("-n N", design.points, "How many points").positive();
    command.option("--method NAME", design.method, "How to place them (default lhs)")
        .one_of(study::design_methods);
    command.option("--seed N", design.seed, "The seed of the random numbers (default 1)");
    return points;
}

/// The flags of every command that runs a study's solver. Returns --out.
inline Option add_execution_flags(Command& command, study::Execution& execution) {
    const Option folder =
        command.option("--out DIR", execution.folder,
                       "The folder of the solver's runs; those it already has are not repeated");
    command.option("--jobs J", execution.jobs, "How many runs at once (default: one a core)")
        .between(1, 1024);
    command.flag("--slurm", execution.slurm, "Run them as a job array on a Slurm cluster");
    command.flag("--retry", execution.retry, "Repeat the runs that gave no result");
    return folder;
}

}  // namespace sparcap::tool
