#include "study/limit_states/models.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/names.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool::study {
namespace {

Predictions predict(const ModelFile& model, const Matrix& points) {
    std::vector<float> rows(points.rows() * points.columns());
    std::transform(points[0], points[0] + rows.size(), rows.begin(),
                   [](double value) { return static_cast<float>(std::clamp(value, -1e38, 1e38)); });
    return model.predict(rows);
}

Responses read_model(const TomlTable& table, const std::string& key, const Variables& variables) {
    const ModelFile model = ModelFile::load(table.path(key));
    if (model.model().rate_hz() > 0.0F) {
        table.refuse(key, "has a memory, so it predicts time series and not single cases");
    }
    Responses responses;
    responses.source = fmt::format("model '{}'", key);
    for (const auto& input : model.inputs()) {
        const std::vector<std::size_t> matches = matches_of(input.name, variables.names);
        if (matches.size() != 1) {
            table.refuse(key, fmt::format("its input '{}' is not one of the variables{}",
                                          input.name, suggestion(input.name, variables.names)));
        }
        responses.inputs.push_back(matches.front());
    }
    for (const auto& output : model.outputs()) {
        responses.outputs.push_back(output.name);
        responses.errors.push_back(output.rmse > 0.0 ? output.rmse : 0.0);
    }
    responses.evaluate = [model](const Matrix& points, const std::vector<std::size_t>& wanted) {
        const std::vector<float> means = predict(model, points).means;
        Matrix all(points.rows(), model.outputs().size());
        std::copy(means.begin(), means.end(), all[0]);
        return all.with_columns(wanted);
    };
    responses.in_domain = [model](const Matrix& points) {
        std::vector<bool> inside;
        for (const Model::Flags flags : predict(model, points).flags) inside.push_back(flags == 0);
        return inside;
    };
    return responses;
}

}  // namespace

std::vector<Responses> read_models(const TomlTable& study, const Variables& variables) {
    std::vector<Responses> models;
    if (!study.has("models")) return models;
    const TomlTable table = study.table("models");
    for (const std::string& key : table.keys()) models.push_back(read_model(table, key, variables));
    return models;
}

std::vector<std::string> model_paths(const TomlTable& study) {
    std::vector<std::string> paths;
    if (!study.has("models")) return paths;
    const TomlTable table = study.table("models");
    for (const std::string& key : table.keys()) paths.push_back(table.path(key));
    return paths;
}

}  // namespace sparcap::tool::study
