#pragma once
#include "loads/fatigue.hpp"
#include "report/page.hpp"

namespace sparcap::tool {

/// `result` comes from `options` with `for_report` set.
Page fatigue_page(const loads::FatigueResult& result, const loads::FatigueOptions& options);

}  // namespace sparcap::tool
