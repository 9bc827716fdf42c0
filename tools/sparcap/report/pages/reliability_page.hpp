#pragma once
#include "report/page.hpp"
#include "study/reliability/reliability.hpp"

namespace sparcap::tool {

Page reliability_page(const study::ReliabilityResult& result,
                      const study::ReliabilityOptions& options);

}  // namespace sparcap::tool
