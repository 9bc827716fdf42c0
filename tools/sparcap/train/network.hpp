#pragma once
#include <vector>

#include "train/fit.hpp"

namespace sparcap::tool {

/// A multilayer perceptron on a sample, as a function of its parameters: each layer's weights by
/// columns, then its biases. It computes in float32, like the library.
class Network {
public:
    /// Both must outlive this.
    Network(const Recipe& recipe, const Sample& sample);

    std::vector<double> random_parameters(Draws& draws) const;
    /// Half the weighted mean squared error, plus the weight decay.
    double loss(const double* parameters, double* gradient);
    Fit to_fit(const std::vector<double>& parameters) const;

private:
    using Floats = BasicMatrix<float>;

    struct Layer {
        Floats weights;  ///< The last column holds the biases.
        Floats gradient;
        Floats input;   ///< The last row is all ones.
        Floats sums;    ///< Before the activation; on the way back, the loss's slope in them.
        Floats slopes;  ///< Of the activation.
    };

    void forward(std::size_t first, std::size_t count);
    void backward();

    const Recipe& recipe_;
    const Sample& sample_;
    std::vector<Layer> layers_;
};

}  // namespace sparcap::tool
