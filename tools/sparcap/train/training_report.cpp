#include "train/training_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

void append_errors(const Errors& errors, std::vector<std::string>& row) {
    row.insert(row.end(), {rounded(errors.rmse), rounded(errors.r2), rounded(errors.rmse_top),
                           del_error_text(errors)});
}

Json errors_json(const Errors& errors) {
    return Json()
        .set("rmse", errors.rmse)
        .set("r2", errors.r2)
        .set("rmse_top10", errors.rmse_top)
        .set("rmse_top10_predicted", errors.rmse_top_predicted)
        .set("del_error", errors.del_error)
        .set("worst_del_error", errors.worst_del_error);
}

Json candidate_json(const Candidate& candidate) {
    return Json()
        .set("model", candidate.model)
        .set("settings", candidate.settings)
        .set("share", candidate.share)
        .merge(errors_json(candidate.errors))
        .merge(cost_json(candidate.cost));
}

Json output_json(const OutputResult& output) {
    return Json()
        .set("name", output.name)
        .set("unit", output.unit)
        .set("model", output.model)
        .set("settings", output.settings)
        .merge(errors_json(output.errors))
        .set("sd_factor", output.sd_factor)
        .set("candidates", output.candidates, candidate_json);
}

}  // namespace

std::string del_error_text(const Errors& errors) {
    const double error = errors.worst_del_error;
    return std::isnan(error) ? "" : fmt::format("{:+.1f} %", 100.0 * error);
}

TableRows output_rows(const TrainResult& result) {
    TableRows table{{"output", "unit", "model", "settings", "RMSE", "R2", "top 10 %", "worst DEL"},
                    4};
    for (const OutputResult& output : result.outputs) {
        table.rows.push_back({output.name, output.unit, output.model, output.settings});
        append_errors(output.errors, table.rows.back());
    }
    return table;
}

TableRows candidate_rows(const OutputResult& output) {
    TableRows table{{"model", "settings", "RMSE", "R2", "top 10 %", "worst DEL", "flash (B)",
                     "instructions", "share"},
                    2};
    std::set<std::string> shown;
    for (const Candidate& candidate : output.candidates) {
        if (!shown.insert(candidate.model).second && candidate.share == 0.0) continue;
        std::vector<std::string> row{candidate.model, candidate.settings};
        append_errors(candidate.errors, row);
        row.insert(row.end(),
                   {std::to_string(candidate.cost.flash_bytes),
                    std::to_string(candidate.cost.instructions),
                    candidate.share > 0.0 ? fmt::format("{:.2f}", candidate.share) : ""});
        table.rows.push_back(row);
    }
    return table;
}

void print_training(const TrainResult& result) {
    for (const OutputResult& output : result.outputs) {
        const auto& tried = output.candidates;
        const auto is_rival = [&](const Candidate& other) { return other.model != output.model; };
        if (std::none_of(tried.begin(), tried.end(), is_rival)) continue;
        print_line("Candidates for " + output.name + ":");
        table_of<TextTable>(candidate_rows(output)).print();
        print_line();
    }
    table_of<TextTable>(output_rows(result)).print();
    print_line();
    print_line(
        fmt::format("Errors are on held-out rows: {} rows in {}.", result.rows, result.validation));
    print_cost(result.model.cost());
}

Json training_json(const TrainResult& result) {
    std::vector<std::string> inputs;
    for (const ModelContents::Input& input : result.model.inputs()) inputs.push_back(input.name);
    return Json()
        .set("inputs", inputs)
        .set("outputs", result.outputs, output_json)
        .set("rows", result.rows)
        .set("skipped_rows", result.skipped_rows)
        .set("validation", result.validation)
        .set("rate_hz", result.model.memory().rate_hz)
        .merge(cost_json(result.model.cost()))
        .set("warnings", result.warnings);
}

}  // namespace sparcap::tool
