#pragma once
#include <vector>

#include "train/model_writer.hpp"
#include "train/sample.hpp"

namespace sparcap::tool {

/// A correlation that falls with q, the squared distance after each feature has been scaled:
/// exp(-q), or with a = sqrt(q) the Matern forms (1 + a + a^2/3) exp(-a) and (1 + a) exp(-a).
struct Kernel {
    PartKind kind = PartKind::squared_exponential;
    std::vector<double> scales;  ///< One for each feature.
};

/// The correlations of fixed centres with one block of points after another, and the chain rule
/// back to the scales and the centres. Centres and points are columns of features.
class Correlations {
public:
    Correlations(Kernel kernel, MatrixView<double> centres);

    /// A row for each centre and a column for each point; valid until the next call.
    const Matrix& with(MatrixView<double> points);

    /// Given an objective's slope in the last result of with(), which this spoils, adds its slope
    /// in the scales' logarithms, and `centre_factor` times that in the centres unless it is null.
    void add_gradient(Matrix& slope, double* log_scales, double* centres,
                      double centre_factor) const;

private:
    Kernel kernel_;
    Matrix centres_;  // Scaled, with a column for each feature.
    Matrix points_;   // Scaled.
    Matrix values_;
    Matrix slopes_;  // In q.
};

/// A weighted sum of correlations with centres, in double precision.
struct KernelExpansion {
    Kernel kernel;
    Matrix centres;
    Matrix weights;  ///< A row for each centre and a column for each output.
    double signal = 0.0;
    double noise = 0.0;
    std::vector<Matrix> factors = {};  ///< Lower triangles that give the variance.

    /// A row for each output and a column for each point.
    Matrix means(const Matrix& points) const;
    Part to_part(bool with_variance) const;
};

}  // namespace sparcap::tool
