#pragma once
#include "cli/command_line.hpp"

namespace sparcap::tool {

// Load records.

// Models.

// Studies.

}  // namespace sparcap::tool
