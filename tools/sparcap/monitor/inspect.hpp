#pragma once
#include <optional>
#include <string>
#include <vector>

#include "monitor/export.hpp"
#include "monitor/results.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool {

struct BundleContents {
    MonitorPlan plan;
    Footprint footprint;
};

/// What the files hold: one model, one bundle, or the states of one turbine or more.
struct Inspection {
    std::optional<ModelFile> model;
    std::optional<BundleContents> bundle;
    std::vector<MonitorResults> states;  ///< The shortest remaining life first.
};

Inspection inspect_files(const std::vector<std::string>& paths, double hours);

Json inspection_json(const Inspection& inspection);
void print_inspection(const Inspection& inspection);
/// With each state's file in front, where there are several.
std::vector<std::string> inspection_warnings(const Inspection& inspection);

Rows fleet_rows(const std::vector<MonitorResults>& states);
/// The turbine's name, or else its file's.
std::string turbine_name(const MonitorResults& state);
/// Of the channel that has least; NaN without a curve.
double remaining_years(const MonitorResults& state);

}  // namespace sparcap::tool
