#include "train/network.hpp"

#include <algorithm>
#include <cmath>

#include "train/minimise.hpp"
#include "train/wide_vectors.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t batch_rows = 128;

/// The library's activation is close to tanh(3x). Training sees it as tanh(x).
constexpr float activation_scale = 1.0F / 3.0F;

void activate(const float* sums, float* values, float* slopes, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        // A clamp to [-1, 1], in a form that compilers vectorise.
        const float scaled = sums[i] * activation_scale;
        const float x = 0.5F * (std::abs(scaled + 1.0F) - std::abs(scaled - 1.0F));
        const float square = x * x;
        const float inverse = 1.0F / (3.0F * square + 1.0F);
        const float root_of_slope = (1.0F - square) * inverse;
        values[i] = x * (square + 3.0F) * inverse;
        slopes[i] = root_of_slope * root_of_slope;
    }
}

}  // namespace

Network::Network(const Recipe& recipe, const Sample& sample)
    : recipe_(recipe), sample_(sample), layers_(recipe.depth + 1) {
    for (std::size_t l = 0; l < layers_.size(); ++l) {
        const std::size_t inputs = l == 0 ? sample.x.rows : recipe.size;
        layers_[l].weights.zero(l == recipe.depth ? 1 : recipe.size, inputs + 1);
        layers_[l].input = Floats(inputs + 1, batch_rows);
        std::fill(layers_[l].input.values.begin(), layers_[l].input.values.end(), 1.0F);
        layers_[l].slopes.zero(layers_[l].weights.rows, batch_rows);
    }
}

std::vector<double> Network::random_parameters(Draws& draws) const {
    std::vector<double> parameters;
    for (const Layer& layer : layers_) {
        const Floats& weights = layer.weights;
        const double reach = std::sqrt(6.0 / static_cast<double>(weights.rows + weights.columns));
        for (std::size_t i = 0; i < weights.values.size(); ++i) {
            parameters.push_back(reach * (2.0 * draws.uniform() - 1.0));
        }
    }
    return parameters;
}

void Network::forward(std::size_t first, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        const double* features = sample_.x.column(first + i);
        std::transform(features, features + sample_.x.rows, layers_[0].input.column(i),
                       [](double value) { return static_cast<float>(value); });
    }
    for (std::size_t l = 0; l < layers_.size(); ++l) {
        Layer& layer = layers_[l];
        layer.sums.zero(layer.weights.rows, count);
        add_product(layer.sums, layer.weights.view(), layer.input.view().some_columns(0, count));
        if (l + 1 == layers_.size()) break;
        with_wide_vectors([&] {
            for (std::size_t i = 0; i < count; ++i) {
                activate(layer.sums.column(i), layers_[l + 1].input.column(i),
                         layer.slopes.column(i), layer.sums.rows);
            }
        });
    }
}

void Network::backward() {
    for (std::size_t l = layers_.size(); l-- > 0;) {
        Layer& layer = layers_[l];
        const std::size_t count = layer.sums.columns;
        add_product(layer.gradient, layer.sums.view(),
                    layer.input.view().some_columns(0, count).transposed());
        if (l == 0) break;
        Layer& before = layers_[l - 1];
        before.sums.zero(before.weights.rows, count);
        add_product(before.sums,
                    layer.weights.view().some_columns(0, before.sums.rows).transposed(),
                    layer.sums.view());
        for (std::size_t i = 0; i < before.sums.values.size(); ++i) {
            before.sums.values[i] *= before.slopes.values[i];
        }
    }
}

double Network::loss(const double* parameters, double* gradient) {
    const double* parameter = parameters;
    for (Layer& layer : layers_) {
        for (float& weight : layer.weights.values) weight = static_cast<float>(*parameter++);
        layer.gradient.zero(layer.weights.rows, layer.weights.columns);
    }
    double squares = 0.0;
    for (std::size_t first = 0; first < sample_.size(); first += batch_rows) {
        forward(first, std::min(batch_rows, sample_.size() - first));
        std::size_t i = first;
        for (float& output : layers_.back().sums.values) {
            const double error = output - sample_.y(0, i);
            squares += sample_.weights[i] * error * error;
            output = static_cast<float>(sample_.weights[i++] * error);
        }
        backward();
    }
    const double per_row = 1.0 / static_cast<double>(sample_.size());
    for (const Layer& layer : layers_) {
        const std::size_t first_bias = layer.weights.values.size() - layer.weights.rows;
        for (std::size_t i = 0; i < layer.weights.values.size(); ++i, ++parameters) {
            const double decay = i < first_bias ? recipe_.penalty * *parameters : 0.0;
            squares += decay * *parameters;
            *gradient++ = (layer.gradient.values[i] + decay) * per_row;
        }
    }
    return 0.5 * squares * per_row;
}

Fit Network::to_fit(const std::vector<double>& parameters) const {
    constexpr std::size_t group = model_format::group;
    Part part{{PartKind::network, 1, recipe_.size, recipe_.depth}};
    const double* weights = parameters.data();
    for (std::size_t l = 0; l < recipe_.depth; ++l) {
        const std::size_t columns = layers_[l].weights.columns;
        for (std::size_t first = 0; first < recipe_.size; first += group) {
            // The biases come first in the file.
            for (std::size_t c = 0; c < columns; ++c) {
                const double* column = weights + (c + columns - 1) % columns * recipe_.size + first;
                for (std::size_t j = 0; j < group; ++j) part.add(column[j] * activation_scale);
            }
        }
        weights += columns * recipe_.size;
    }
    for (std::size_t i = 0; i < recipe_.size; ++i) part.add(weights[i]);
    return {{part}, {parameters.back()}};
}

Fit fit_networks(const Recipe& recipe, const Sample& sample, std::uint64_t seed) {
    Draws draws(seed);
    Network network(recipe, sample);
    const auto loss = [&](const double* at, double* slope) { return network.loss(at, slope); };
    Fit average;
    for (std::uint32_t member = 0; member < recipe.members; ++member) {
        std::vector<double> parameters = network.random_parameters(draws);
        minimise(loss, parameters, 600);
        average.add(network.to_fit(parameters), 1.0 / recipe.members);
    }
    return average;
}

}  // namespace sparcap::tool
