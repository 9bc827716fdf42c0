#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "monitor/feed.hpp"
#include "report/json.hpp"

namespace sparcap::tool {

struct ExportOptions {
    std::string source;
    std::string target = "cortex-m4f";
    std::string folder;
    std::string name;  ///< Of the files and the symbols; "bundle" or "model" if empty.
    FeedOptions samples;
};

/// Bytes are the same on every target, and leave out the library's code.
struct Footprint {
    std::uint64_t flash_bytes = 0;
    std::uint64_t ram_bytes = 0;
    std::uint64_t snapshot_bytes = 0;  ///< 0 for a model.
    std::uint64_t checkpoint_bytes = 0;
    std::uint64_t model_instructions = 0;  ///< Predicted for one row on a Cortex-M4F.
};

struct Exported {
    Footprint footprint;
    std::vector<std::string> files;
    std::vector<std::string> warnings;
};

/// Writes a configuration's bundle, or a model, as bytes and as C.
Exported export_files(const ExportOptions& options);

class HostMonitor;
Footprint footprint_of(HostMonitor& monitor);
Json footprint_json(const Footprint& footprint);
void print_footprint(const Footprint& footprint);

}  // namespace sparcap::tool
