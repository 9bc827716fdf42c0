#pragma once
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "turbine/turbine.hpp"

namespace sparcap::bench {

using Signals = std::vector<std::vector<float>>;

inline void append_file(const std::string& path, Signals& signals) {
    const auto file = tool::open_load_file(path);
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < signals.size(); ++i) {
        indices.push_back(tool::find_column(*file, std::string(example::channels[i].name)));
    }
    file->select(indices);
    for (tool::Block block; file->read(block);) {
        for (std::size_t i = 0; i < signals.size(); ++i) {
            signals[i].insert(signals[i].end(), block.columns[i], block.columns[i] + block.rows);
        }
    }
}

inline void append_simulation(double wind, Signals& signals) {
    example::Conditions conditions;
    conditions.wind = wind;
    example::Turbine turbine(conditions);
    for (int step = 0; step <= 6000; ++step) {
        const example::Row row = turbine.step();
        for (std::size_t i = 0; i < signals.size(); ++i) signals[i].push_back(row[i]);
    }
}

/// The 14 load channels of the reference monitor, over three runs of 600 s at 10 Hz.
/// It prints whether they are OpenFAST's or, without the reference data, the example turbine's.
inline Signals reference_loads() {
    const std::string folder = SPARCAP_REFERENCE_DATA "/loads";
    const bool published = std::filesystem::exists(folder);
    std::puts(published ? "Loads: OpenFAST, OC3 spar" : "Loads: simulated by examples/turbine");
    Signals signals(example::load_channel_count);
    for (const char* wind : {"08", "12", "18"}) {
        if (published) {
            append_file(folder + "/oc3spar_" + wind + "ms_600s.outb", signals);
        } else {
            append_simulation(std::stod(wind), signals);
        }
    }
    return signals;
}

}  // namespace sparcap::bench
