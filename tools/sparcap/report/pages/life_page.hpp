#pragma once
#include "report/page.hpp"
#include "study/life/life.hpp"

namespace sparcap::tool {

Page life_page(const study::LifeResult& result, const study::LifeSampling& sampling);

}  // namespace sparcap::tool
