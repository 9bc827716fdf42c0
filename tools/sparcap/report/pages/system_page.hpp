#pragma once
#include "report/page.hpp"
#include "system/result.hpp"

namespace sparcap::tool {

Page system_page(const system::SystemResult& result);

}  // namespace sparcap::tool
