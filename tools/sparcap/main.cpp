#include "cli/commands.hpp"

int main(int argc, char** argv) {
    using namespace sparcap::tool;
    CommandLine commands;
    // Load records.
    add_channels(commands);
    add_fatigue(commands);
    add_monitor(commands);
    add_merge(commands);
    add_extremes(commands);

    // Models.
    add_train(commands);
    add_predict(commands);
    add_export(commands);
    add_inspect(commands);

    // Studies.
    add_doe(commands);
    add_simulate(commands);
    add_fit(commands);
    add_reliability(commands);
    add_sensitivity(commands);
    add_life(commands);
    add_system(commands);

    add_completion(commands);
    return commands.run(argc, argv);
}
