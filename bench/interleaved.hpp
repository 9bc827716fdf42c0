#pragma once
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

namespace sparcap::bench {

/// Repetitions take turns, so that all sides meet the same changes in the machine's load.
inline void initialise_interleaved(int argc, char** argv) {
    std::string interleave = "--benchmark_enable_random_interleaving=true";
    std::vector<char*> arguments(argv, argv + argc);
    arguments.push_back(interleave.data());
    ++argc;
    benchmark::Initialize(&argc, arguments.data());
}

}  // namespace sparcap::bench
