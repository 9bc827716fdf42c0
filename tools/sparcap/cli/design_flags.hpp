#pragma once
#include "cli/command_line.hpp"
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

}  // namespace sparcap::tool
