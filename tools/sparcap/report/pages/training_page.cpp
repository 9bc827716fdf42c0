#include "report/pages/training_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>

#include "report/terminal.hpp"
#include "train/recipe.hpp"
#include "train/training_report.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t most_detailed_outputs = 12;
constexpr std::size_t most_intervals = 40;
constexpr std::size_t most_points = 2000;
constexpr std::size_t trace_rows = 600;

std::string with_unit(const std::string& label, const std::string& unit) {
    return unit.empty() ? label : fmt::format("{} ({})", label, unit);
}

PageTable page_table(TableRows cells) {
    for (std::string& title : cells.header) title[0] = static_cast<char>(std::toupper(title[0]));
    return table_of<PageTable>(cells);
}

Numbers at(const Numbers& values, const std::vector<std::size_t>& rows) {
    Numbers chosen;
    for (const std::size_t row : rows) chosen.push_back(values[row]);
    return chosen;
}

void add_headlines(Page& page, const TrainResult& result) {
    const OutputResult& weakest = *std::min_element(
        result.outputs.begin(), result.outputs.end(), [](const auto& a, const auto& b) {
            // A constant output has no R2, and is never the weakest.
            return !std::isnan(a.errors.r2) && !(a.errors.r2 >= b.errors.r2);
        });
    const Errors& errors = weakest.errors;
    const std::string whose =
        weakest.name + (result.outputs.size() > 1 ? ", the output with the lowest R²" : "");
    page.headline("Held-out RMSE", fmt::format("{} {}", rounded(errors.rmse), weakest.unit), whose);
    if (std::isnan(errors.worst_del_error)) {
        page.headline("R²", rounded(errors.r2), "1 is exact; 0 is no better than the mean");
    } else {
        page.headline("Worst error in DEL", del_error_text(errors), "m = 4, on a held-out run");
    }
    const Cost cost = result.model.cost();
    page.headline("Flash", fmt::format("{} bytes", cost.flash_bytes),
                  fmt::format("and {} bytes of RAM", cost.ram_bytes));
    page.headline("Instructions a row", std::to_string(cost.instructions),
                  "predicted for a Cortex-M4F");
}

/// Rows that are evenly spaced by the rank of their true values, with both ends.
std::vector<std::size_t> rows_across(const Numbers& truth, std::size_t most) {
    std::vector<std::size_t> order(truth.size());
    std::iota(order.begin(), order.end(), 0);
    if (order.size() <= most) return order;
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return truth[a] < truth[b]; });
    std::vector<std::size_t> rows(most);
    for (std::size_t i = 0; i < most; ++i) rows[i] = order[i * (order.size() - 1) / (most - 1)];
    return rows;
}

XyPlot agreement_plot(const OutputResult& output) {
    XyPlot plot("Predicted against true", linear_axis(with_unit("True", output.unit)),
                linear_axis(with_unit("Predicted", output.unit)));
    std::vector<std::size_t> rows = rows_across(output.truth, most_points);
    Series& cloud = plot.points("Held-out rows", at(output.truth, rows), at(output.held_out, rows));
    std::string caption = "Each row is predicted by a model that had not seen it.";
    if (rows.size() < output.truth.size()) {
        caption += fmt::format(" {} of {} rows are drawn.", rows.size(), output.truth.size());
    }
    if (!output.held_out_sd.empty()) {
        cloud.grey();
        rows = rows_across(output.truth, most_intervals);
        Numbers low;
        Numbers high;
        for (const std::size_t row : rows) {
            low.push_back(output.held_out[row] - 1.96 * output.held_out_sd[row]);
            high.push_back(output.held_out[row] + 1.96 * output.held_out_sd[row]);
        }
        plot.error_bars("95 % intervals", at(output.truth, rows), at(output.held_out, rows), low,
                        high);
        caption += fmt::format(" {} show their interval.", rows.size());
    }
    const auto [least, most] = std::minmax_element(output.truth.begin(), output.truth.end());
    plot.line("Exact", {*least, *most}, {*least, *most}).dashed().grey();
    plot.caption(caption);
    return plot;
}

XyPlot cost_plot(const OutputResult& output) {
    XyPlot plot("Error against cost", log_axis("Instructions a row"),
                log_axis(with_unit("RMSE", output.unit)));
    for (const std::string& family : family_names()) {
        Numbers instructions;
        Numbers errors;
        for (const Candidate& candidate : output.candidates) {
            if (candidate.model != family) continue;
            instructions.push_back(static_cast<double>(candidate.cost.instructions));
            errors.push_back(candidate.errors.rmse);
        }
        if (!errors.empty()) plot.points(family, instructions, errors);
    }
    double instructions = 0.0;
    for (const Candidate& candidate : output.candidates) {
        if (candidate.share > 0.0) instructions += static_cast<double>(candidate.cost.instructions);
    }
    plot.mark("Kept", instructions, output.errors.rmse);
    plot.caption(
        "Every candidate that was tried. Costs here and below leave out the scaling, lags and "
        "filters that all share.");
    return plot;
}

XyPlot trace_plot(const OutputResult& output) {
    const std::size_t count = std::min(trace_rows, output.truth.size());
    const auto peak = static_cast<std::size_t>(
        std::max_element(output.truth.begin(), output.truth.end()) - output.truth.begin());
    std::vector<std::size_t> rows(count);
    std::iota(rows.begin(), rows.end(),
              std::min(peak - std::min(peak, count / 2), output.truth.size() - count));
    const Numbers numbers(rows.begin(), rows.end());
    XyPlot plot("Around the largest value", linear_axis("Row, through all files"),
                linear_axis(with_unit("Value", output.unit)));
    plot.line("True", numbers, at(output.truth, rows)).grey();
    plot.line("Predicted, held out", numbers, at(output.held_out, rows));
    return plot;
}

void add_output(Page& page, const OutputResult& output) {
    page.section(output.name);
    if (output.candidates.empty()) {
        page.paragraph("This column is constant, and the model predicts its value.");
        return;
    }
    page.plots(agreement_plot(output), cost_plot(output));
    if (!std::isnan(output.errors.del_error)) page.plot(trace_plot(output));
    page.subsection("The best candidate of each kind");
    page.table(page_table(candidate_rows(output)));
}

void add_inputs(Page& page, const ModelFile& model) {
    page.section("Domain");
    page.paragraph("The model flags a row with an input outside these ranges.");
    PageTable table({"Input", "Unit", "From", "To"}, 2);
    for (const ModelContents::Input& input : model.inputs()) {
        table.add({input.name, input.unit, rounded(input.low), rounded(input.high)});
    }
    page.table(table);
    if (model.memory().taps() > 0) page.paragraph(memory_text(model.memory()));
}

void add_settings(Page& page, const TrainResult& result, const TrainOptions& options) {
    page.setting("Model", options.model);
    page.setting("Extreme weights", options.extreme_weight() > 0.0
                                        ? fmt::format("{}, alpha {:g}, beta {:g}", options.weights,
                                                      options.extreme_weight(), options.beta)
                                        : "none");
    page.setting("Target", options.target);
    page.setting("Budget", fmt::format("{} bytes of flash, {} of RAM, {} instructions",
                                       result.budget.flash_bytes, result.budget.ram_bytes,
                                       result.budget.instructions));
    page.setting("Effort", fmt::format("{:g}", options.effort));
    page.setting("Seed", std::to_string(options.seed));
}

}  // namespace

Page training_page(const TrainResult& result, const TrainOptions& options) {
    Page page("Surrogate model",
              fmt::format("{} rows, held out in {}", result.rows, result.validation));
    add_headlines(page, result);
    page.warnings(result.warnings);
    page.section("Models kept");
    page.table(page_table(output_rows(result)));
    page.paragraph(
        "Errors are on held-out rows, in the output's unit. The top 10 % is the RMSE on the "
        "largest tenth of the true values.");
    const std::size_t shown = std::min(result.outputs.size(), most_detailed_outputs);
    if (shown < result.outputs.size()) {
        page.paragraph(fmt::format("Only the first {} outputs are drawn below.", shown));
    }
    for (std::size_t i = 0; i < shown; ++i) add_output(page, result.outputs[i]);
    add_inputs(page, result.model);
    add_settings(page, result, options);
    return page;
}

}  // namespace sparcap::tool
