// A model file for a person and for a script.
#include <fmt/format.h>

#include <cmath>

#include "report/terminal.hpp"
#include "train/model_file.hpp"
#include "train/recipe.hpp"

namespace sparcap::tool {
namespace {

/// Runs of equal parts are counted, as in "4 x network 32-32".
std::vector<std::string> parts_of(const ModelFile& file, std::size_t output) {
    std::vector<std::string> texts;
    std::string last;
    std::size_t run = 0;
    for (const auto& [shape, first_output] : file.parts()) {
        if (output < first_output || output >= first_output + shape.outputs) continue;
        const std::string text = shape_text(shape);
        run = text == last ? run + 1 : 1;
        if (run == 1) texts.emplace_back();
        texts.back() = run == 1 ? text : fmt::format("{} x {}", run, text);
        last = text;
    }
    return texts;
}

std::vector<double> lags_s(const MemoryLayout& memory) {
    std::vector<double> times(memory.lags.begin(), memory.lags.end());
    for (double& time : times) time /= memory.rate_hz;
    return times;
}

std::vector<double> filters_s(const MemoryLayout& memory) {
    std::vector<double> times = memory.filter_gains;
    for (double& time : times) time = -1.0 / (std::log1p(-time) * memory.rate_hz);
    return times;
}

std::string list_text(const std::vector<double>& values) {
    std::string text;
    for (const double value : values) text += (text.empty() ? "" : ", ") + rounded(value, 3);
    return text;
}

}  // namespace

std::string memory_text(const MemoryLayout& memory) {
    return fmt::format("Runs at {} Hz, with lags of {} s and low-pass filters of {} s.",
                       rounded(memory.rate_hz), list_text(lags_s(memory)),
                       list_text(filters_s(memory)));
}

void print_model(const ModelFile& file) {
    TextTable inputs({"input", "unit", "domain from", "to"}, 2);
    for (const ModelContents::Input& input : file.inputs()) {
        inputs.add({input.name, input.unit, rounded(input.low), rounded(input.high)});
    }
    inputs.print();
    print_line();
    TextTable outputs({"output", "unit", "model", "parts", "sd", "RMSE", "R2"}, 5);
    for (std::size_t i = 0; i < file.outputs().size(); ++i) {
        const ModelContents::Output& output = file.outputs()[i];
        outputs.add({output.name, output.unit, output.family,
                     fmt::format("{}", fmt::join(parts_of(file, i), " + ")),
                     output.sd_scale > 0.0 ? "yes" : "no", rounded(output.rmse),
                     rounded(output.r2)});
    }
    outputs.print();
    print_line();
    if (file.memory().taps() > 0) print_line(memory_text(file.memory()));
    print_cost(file.cost());
}

void print_cost(const Cost& cost) {
    print_line(fmt::format(
        "The model takes {} bytes of flash, {} of RAM and about {} instructions a row on "
        "a Cortex-M4F.",
        cost.flash_bytes, cost.ram_bytes, cost.instructions));
}

Json cost_json(const Cost& cost) {
    return Json()
        .set("flash_bytes", cost.flash_bytes)
        .set("ram_bytes", cost.ram_bytes)
        .set("instructions", cost.instructions)
        .set("instructions_with_sd", cost.instructions_with_sd);
}

Json model_json(const ModelFile& file) {
    const auto input_json = [](const ModelContents::Input& input) {
        return Json()
            .set("name", input.name)
            .set("unit", input.unit)
            .set("low", input.low)
            .set("high", input.high);
    };
    std::size_t index = 0;
    const auto output_json = [&](const ModelContents::Output& output) {
        return Json()
            .set("name", output.name)
            .set("unit", output.unit)
            .set("model", output.family)
            .set("parts", parts_of(file, index++))
            .set("has_sd", output.sd_scale > 0.0)
            .set("rmse", output.rmse)
            .set("r2", output.r2);
    };
    return Json()
        .set("inputs", file.inputs(), input_json)
        .set("outputs", file.outputs(), output_json)
        .set("rate_hz", file.memory().rate_hz)
        .set("lags_s", lags_s(file.memory()))
        .set("filters_s", filters_s(file.memory()))
        .merge(cost_json(file.cost()));
}

}  // namespace sparcap::tool
