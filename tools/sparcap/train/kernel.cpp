#include "train/kernel.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "train/recipe.hpp"
#include "train/wide_vectors.hpp"

namespace sparcap::tool {
namespace {

constexpr double ln2 = 0.6931471805599453;

/// exp(-x) for x >= 0, to 1e-14, without the calls and branches that would stop vectorisation.
inline double fall(double x) {
    constexpr double rounder = 0x1.8p52 + 1023.0;
    x = std::min(x, 100.0);
    const double rounded = rounder - x * (1.0 / ln2);
    const double r = (rounder - rounded) * ln2 - x;
    const double r2 = r * r;
    const double r4 = r2 * r2;
    const double low = (1.0 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    const double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const double high =
        (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    std::uint64_t bits = 0;
    std::memcpy(&bits, &rounded, sizeof bits);
    bits <<= 52;
    double power = 0.0;
    std::memcpy(&power, &bits, sizeof power);
    return (low + r4 * (middle + r4 * high)) * power;
}

/// Replaces each q by its correlation.
inline void correlate(PartKind kind, double* values, double* slopes, std::size_t count) {
    if (kind == PartKind::squared_exponential) {
        for (std::size_t i = 0; i < count; ++i) {
            values[i] = fall(values[i]);
            slopes[i] = -values[i];
        }
        return;
    }
    const bool smooth = kind == PartKind::matern52;
    const double curvature = smooth ? 1.0 / 3 : 0.0;
    const double slope_at_0 = smooth ? -1.0 / 6 : -0.5;
    for (std::size_t i = 0; i < count; ++i) {
        const double a = std::sqrt(values[i]);
        const double fallen = fall(a);
        values[i] = (1.0 + a + curvature * a * a) * fallen;
        slopes[i] = (slope_at_0 - 0.5 * curvature * a) * fallen;
    }
}

}  // namespace

Correlations::Correlations(Kernel kernel, MatrixView<double> centres)
    : kernel_(std::move(kernel)), centres_(centres.columns, centres.rows) {
    for (std::size_t f = 0; f < centres.rows; ++f) {
        for (std::size_t m = 0; m < centres.columns; ++m) {
            centres_(m, f) = centres(f, m) * kernel_.scales[f];
        }
    }
}

const Matrix& Correlations::with(MatrixView<double> points) {
    const std::size_t count = centres_.rows;
    points_.zero(points.rows, points.columns);
    values_.zero(count, points.columns);
    if (slopes_.columns != points.columns) slopes_.zero(count, points.columns);
    with_wide_vectors([&] {
        for (std::size_t i = 0; i < points.columns; ++i) {
            double* const squares = values_.column(i);
            for (std::size_t f = 0; f < points.rows; ++f) {
                const double point = points_(f, i) = points(f, i) * kernel_.scales[f];
                const double* const centre = centres_.column(f);
                for (std::size_t m = 0; m < count; ++m) {
                    squares[m] += (centre[m] - point) * (centre[m] - point);
                }
            }
        }
        correlate(kernel_.kind, values_.values.data(), slopes_.values.data(),
                  count * points.columns);
    });
    return values_;
}

void Correlations::add_gradient(Matrix& slope, double* log_scales, double* centres,
                                double centre_factor) const {
    const std::size_t features = points_.rows;
    for (std::size_t i = 0; i < slope.values.size(); ++i) slope.values[i] *= slopes_.values[i];
    // One product gives each centre's weighted sums of x, x^2 and 1.
    Matrix powers(2 * features + 1, points_.columns);
    for (std::size_t i = 0; i < points_.columns; ++i) {
        for (std::size_t f = 0; f < features; ++f) {
            powers(f, i) = points_(f, i);
            powers(features + f, i) = points_(f, i) * points_(f, i);
        }
        powers(2 * features, i) = 1.0;
    }
    const Matrix sums = product(slope.view(), powers.transposed());
    for (std::size_t f = 0; f < features; ++f) {
        for (std::size_t m = 0; m < centres_.rows; ++m) {
            const double z = centres_(m, f);
            const double pull = z * sums(m, 2 * features) - sums(m, f);
            log_scales[f] += 2.0 * (z * (pull - sums(m, f)) + sums(m, features + f));
            if (centres != nullptr) {
                centres[m * features + f] += centre_factor * 2.0 * kernel_.scales[f] * pull;
            }
        }
    }
}

Matrix KernelExpansion::means(const Matrix& points) const {
    return product(weights.transposed(),
                   Correlations(kernel, centres.view()).with(points.view()).view());
}

Part KernelExpansion::to_part(bool with_variance) const {
    constexpr std::size_t group = model_format::group;
    // So far away that a centre which only fills a group correlates with nothing.
    constexpr double nowhere = 1e15;
    const std::size_t count = centres.columns;
    const std::uint32_t size = padded(count);
    Part part{{kernel.kind, static_cast<std::uint32_t>(weights.columns), size,
               with_variance ? static_cast<std::uint32_t>(factors.size()) : 0}};
    part.add(signal);
    part.add(noise);
    // The library works in powers of 2.
    const double unit = kernel.kind == PartKind::squared_exponential ? std::sqrt(ln2) : ln2;
    std::vector<float> scales;
    for (const double scale : kernel.scales) {
        part.add(scales.emplace_back(static_cast<float>(scale / unit)));
    }
    for (std::size_t first = 0; first < size; first += group) {
        for (std::size_t f = 0; f < centres.rows; ++f) {
            for (std::size_t m = first; m < first + group; ++m) {
                part.add(m < count ? centres(f, m) * scales[f] : nowhere);
            }
        }
    }
    for (std::size_t output = 0; output < weights.columns; ++output) {
        for (std::size_t m = 0; m < size; ++m) part.add(m < count ? weights(m, output) : 0.0);
    }
    if (!with_variance) return part;
    for (const Matrix& factor : factors) {
        for (std::size_t i = 0; i < size; ++i) {
            for (std::size_t j = 0; j < i; ++j) part.add(i < count ? factor(i, j) : 0.0);
            part.add(i < count ? 1.0 / factor(i, i) : 0.0);
        }
    }
    return part;
}

}  // namespace sparcap::tool
