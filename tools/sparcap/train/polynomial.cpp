// Polynomial response surfaces, by ridge regression on standardised terms.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/error.hpp"
#include "train/cholesky.hpp"
#include "train/fit.hpp"

namespace sparcap::tool {
namespace {

/// A feature times the last term of one degree less.
struct Term {
    std::size_t feature;
    std::size_t level;  // The degree, less one.
};

void list_terms(std::size_t first, std::size_t features, std::size_t level, std::size_t degree,
                std::vector<Term>& terms) {
    for (std::size_t feature = first; feature < features && level < degree; ++feature) {
        terms.push_back({feature, level});
        list_terms(feature, features, level + 1, degree, terms);
    }
}

/// The terms of one observation, followed by its output.
void expand(const std::vector<Term>& terms, const Sample& sample, std::size_t index, double* to) {
    double products[model_format::most_degree + 1] = {1.0};
    for (const auto& [feature, level] : terms) {
        *to++ = products[level + 1] = products[level] * sample.x(feature, index);
    }
    *to = sample.y(0, index);
}

struct Moments {
    std::vector<double> means;
    Matrix covariance;  // Its lower triangle.
};

Moments moments_of(const std::vector<Term>& terms, const Sample& sample) {
    constexpr std::size_t chunk = 256;
    const std::size_t side = terms.size() + 1;
    const double total = std::accumulate(sample.weights.begin(), sample.weights.end(), 0.0);
    Moments moments{std::vector<double>(side), {side, side}};
    Matrix values(side, 1);
    for (std::size_t i = 0; i < sample.size(); ++i) {
        expand(terms, sample, i, values.column(0));
        const double share = sample.weights[i] / total;
        for (std::size_t t = 0; t < side; ++t) moments.means[t] += share * values(t, 0);
    }
    for (std::size_t first = 0; first < sample.size(); first += chunk) {
        values.zero(side, std::min(chunk, sample.size() - first));
        for (std::size_t i = 0; i < values.columns; ++i) {
            expand(terms, sample, first + i, values.column(i));
            const double root = std::sqrt(sample.weights[first + i] / total);
            for (std::size_t t = 0; t < side; ++t) {
                values(t, i) = (values(t, i) - moments.means[t]) * root;
            }
        }
        add_product(moments.covariance, values.view(), values.transposed(), Structure::symmetric);
    }
    return moments;
}

Matrix ridge_coefficients(const Matrix& covariance, double ridge) {
    const std::size_t count = covariance.rows - 1;
    Matrix normal(count, count);
    Matrix right(count, 1);
    for (std::size_t j = 0; j < count; ++j) {
        std::copy_n(covariance.column(j), count, normal.column(j));
        right(j, 0) = covariance(count, j);
    }
    for (int attempt = 0; attempt < 7; ++attempt, ridge *= 100) {
        // The floor silences a term that hardly varies in this sample, but may in another.
        for (std::size_t j = 0; j < count; ++j) {
            normal(j, j) = covariance(j, j) + ridge * std::max(covariance(j, j), 0.1);
        }
        if (const auto factor = Cholesky::of(normal)) return factor->solve(right.view());
    }
    fail("a polynomial cannot be fitted to these values; try another --model");
}

}  // namespace

Fit fit_polynomial(const Recipe& recipe, const Sample& sample) {
    std::vector<Term> terms;
    list_terms(0, sample.x.rows, 0, recipe.depth, terms);
    const Moments moments = moments_of(terms, sample);
    const Matrix coefficients = ridge_coefficients(moments.covariance, recipe.penalty);

    Part part{{PartKind::polynomial, 1, static_cast<std::uint32_t>(terms.size()), recipe.depth}};
    // A network without hidden layers is the same sum at a third of the cost.
    if (recipe.depth == 1) part.shape = {PartKind::network, 1, 0, 0};
    double bias = moments.means.back();
    for (std::size_t t = 0; t < terms.size(); ++t) {
        if (recipe.depth > 1) part.add_halves(terms[t].feature, terms[t].level);
        part.add(coefficients(t, 0));
        bias -= coefficients(t, 0) * moments.means[t];
    }
    return {{part}, {bias}};
}

}  // namespace sparcap::tool
