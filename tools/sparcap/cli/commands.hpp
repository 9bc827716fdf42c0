#pragma once
#include "cli/command_line.hpp"

namespace sparcap::tool {

// Load records.
void add_channels(CommandLine& commands);
void add_fatigue(CommandLine& commands);
void add_monitor(CommandLine& commands);
void add_merge(CommandLine& commands);
void add_extremes(CommandLine& commands);

// Models.
void add_train(CommandLine& commands);
void add_predict(CommandLine& commands);
void add_export(CommandLine& commands);
void add_inspect(CommandLine& commands);

// Studies.
void add_doe(CommandLine& commands);
void add_simulate(CommandLine& commands);
void add_fit(CommandLine& commands);
void add_reliability(CommandLine& commands);
void add_sensitivity(CommandLine& commands);
void add_life(CommandLine& commands);
void add_system(CommandLine& commands);

void add_completion(CommandLine& commands);

}  // namespace sparcap::tool
