#pragma once
#include "report/page.hpp"
#include "study/sensitivity/sensitivity.hpp"

namespace sparcap::tool {

Page sensitivity_page(const study::SensitivityOptions& options,
                      const study::SensitivityResult& result);

}  // namespace sparcap::tool
