#pragma once
#include <string>

#include "loads/summary.hpp"

namespace sparcap::tool::loads {

/// Writes a monitor configuration with the file's rate and its usable channels.
/// Throws InputError if `path` already holds something, which may be a person's work.
void write_starter_config(const FileSummary& summary, const std::string& path);

}  // namespace sparcap::tool::loads
