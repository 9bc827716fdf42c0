#include "cli/commands.hpp"

int main(int argc, char** argv) {
    using namespace sparcap::tool;
    CommandLine commands;
    // Load records.

    // Models.

    // Studies.

    return commands.run(argc, argv);
}
