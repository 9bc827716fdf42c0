#include "train/predict_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "train/column_reader.hpp"

namespace sparcap::tool {

std::vector<std::string> predict_file(const ModelFile& model, const std::string& path,
                                      const ReadOptions& options, bool with_sd,
                                      const std::function<void(const Predictions&)>& receive) {
    const bool remembers = model.memory().taps() > 0;
    ColumnReader file(path, options, remembers);
    std::vector<std::size_t> indices;
    std::vector<NamedUnit> wanted;
    for (const ModelContents::Input& input : model.inputs()) {
        indices.push_back(file.find(input.name));
        wanted.push_back({input.name, input.unit});
    }
    file.select(indices, wanted);

    std::vector<std::uint32_t> state;
    std::vector<float> inputs;
    std::size_t total = 0;
    std::size_t invalid = 0;
    std::size_t outside = 0;
    for (ColumnReader::Rows rows; file.read(rows); total += rows.count) {
        if (remembers && total == 0) file.require_rate(model.memory().rate_hz, model.name());
        if (rows.after_gap) state.clear();
        inputs.resize(rows.values.size());
        std::transform(rows.values.begin(), rows.values.end(), inputs.begin(), to_float);
        const Predictions results = model.predict(inputs, with_sd, &state);
        for (const Model::Flags flags : results.flags) {
            invalid += (flags & Model::invalid_input) != 0 ? 1 : 0;
            outside += flags == Model::outside_domain ? 1 : 0;
        }
        receive(results);
    }
    std::vector<std::string> warnings = file.warnings();
    const auto warn = [&](std::size_t count, const char* trouble) {
        if (count == 0) return;
        warnings.push_back(fmt::format("{}: {} of {} rows {}", file.name(), count, total, trouble));
    };
    warn(invalid, "have a missing or unusable input, and so no prediction");
    warn(outside, "are outside the training domain");
    return warnings;
}

}  // namespace sparcap::tool
