#include "train/fit.hpp"

#include <algorithm>

#include "train/gaussian_process.hpp"

namespace sparcap::tool {
namespace {

Fit fit_family(const Recipe& recipe, const Sample& sample, std::uint64_t seed) {
    switch (recipe.family) {
        case Family::poly:
            return fit_polynomial(recipe, sample);
        case Family::trees:
            return fit_trees(recipe, sample, seed);
        case Family::mlp:
            return fit_networks(recipe, sample, seed);
        case Family::sgpr:
        case Family::gp:
            return {{train_gaussian_process(recipe, sample).to_part(recipe.variance)},
                    std::vector<double>(sample.y.rows)};
        case Family::svr:
            return fit_svr(recipe, sample, seed);
    }
    return {};
}

}  // namespace

void Fit::add(const Fit& other, double share, std::size_t first_output) {
    for (Part part : other.parts) {
        part.gain *= share;
        part.first_output += static_cast<std::uint32_t>(first_output);
        parts.push_back(std::move(part));
    }
    biases.resize(std::max(biases.size(), first_output + other.biases.size()));
    for (std::size_t i = 0; i < other.biases.size(); ++i) {
        biases[first_output + i] += share * other.biases[i];
    }
}

Predictions Fit::predict(const Matrix& x, bool with_sd) const {
    ModelContents contents;
    contents.inputs.resize(x.rows);
    contents.parts = parts;
    for (const double bias : biases) contents.outputs.push_back({"", "", bias, 1.0, 1.0});
    return ModelFile(write_model(contents), "a trial model")
        .predict({x.values.begin(), x.values.end()}, with_sd);
}

Fit fit_recipe(const Recipe& recipe, const Sample& sample, std::uint64_t seed) {
    if (!recipe.trend) return fit_family(recipe, sample, seed);
    Fit total;
    Sample rest = sample;
    Sample one_output{sample.x, {1, sample.size()}, sample.weights};
    for (std::size_t output = 0; output < sample.y.rows; ++output) {
        for (std::size_t i = 0; i < sample.size(); ++i) one_output.y(0, i) = sample.y(output, i);
        const Fit trend = fit_polynomial({Family::poly, 0, 1, series_ridge}, one_output);
        const std::vector<float> explained = trend.predict(sample.x).means;
        for (std::size_t i = 0; i < sample.size(); ++i) rest.y(output, i) -= explained[i];
        total.add(trend, 1.0, output);
    }
    total.add(fit_family(recipe, rest, seed), 1.0);
    return total;
}

}  // namespace sparcap::tool
