#pragma once
#include "monitor/risk.hpp"
#include "report/page.hpp"

/// The risk of an extreme load on a page. The caller adds `risk.warnings`, with its own.
namespace sparcap::tool {

/// The rate and the probability, with their bands.
void add_risk_headlines(Page& page, const Risk& risk);
/// One section, with plots and tables, and the method's settings.
void add_risk_sections(Page& page, const Risk& risk);

}  // namespace sparcap::tool
