#include <gtest/gtest.h>

#include <functional>

#include "samples.hpp"
#include "train/cholesky.hpp"
#include "train/gaussian_process.hpp"
#include "train/gp_evidence.hpp"
#include "train/network.hpp"

namespace sparcap::test {
namespace {

using namespace tool;

constexpr PartKind kernels[] = {PartKind::squared_exponential, PartKind::matern52,
                                PartKind::matern32};

Matrix random_matrix(std::size_t rows, std::size_t columns) {
    Draws draws(rows * columns);
    Matrix matrix(rows, columns);
    for (double& value : matrix.values) value = draws.uniform() - 0.5;
    return matrix;
}

template <typename Real>
void expect_near(const std::vector<Real>& got, const std::vector<double>& wanted, double within) {
    ASSERT_EQ(got.size(), wanted.size());
    double worst = 0.0;
    for (std::size_t i = 0; i < got.size(); ++i) {
        const double difference = std::abs(got[i] - wanted[i]);
        if (!(difference <= worst)) worst = std::isnan(difference) ? HUGE_VAL : difference;
    }
    EXPECT_LE(worst, within);
}

std::vector<double> differences(const std::function<double(const std::vector<double>&)>& function,
                                const std::vector<double>& point, double step) {
    std::vector<double> gradient;
    for (std::size_t i = 0; i < point.size(); ++i) {
        std::vector<double> above = point;
        std::vector<double> below = point;
        above[i] += step;
        below[i] -= step;
        gradient.push_back((function(above) - function(below)) / (2 * step));
    }
    return gradient;
}

GpParameters some_parameters(PartKind kind, const Matrix& points = {}) {
    GpParameters parameters{kind, 3, {0.1, -0.3, -0.8, 0.4, -2.0}};
    parameters.values.insert(parameters.values.end(), points.values.begin(), points.values.end());
    return parameters;
}

void expect_right_gradient(Evidence (*evidence_of)(const GpParameters&, const Sample&),
                           GpParameters parameters, const Sample& sample) {
    const std::vector<double> point = parameters.values;
    const std::vector<double> gradient = evidence_of(parameters, sample).gradient;
    const auto value = [&](const std::vector<double>& at) {
        parameters.values = at;
        return evidence_of(parameters, sample).value;
    };
    expect_near(gradient, differences(value, point, 1e-5), 1e-5);
}

double rmse_on(const Fit& fit, const Sample& sample) {
    const std::vector<float> means = fit.predict(sample.x).means;
    double squares = 0.0;
    for (std::size_t i = 0; i < means.size(); ++i) {
        squares += std::pow(means[i] - sample.y.values[i], 2);
    }
    return std::sqrt(squares / static_cast<double>(means.size()));
}

TEST(Matrix, ProductsMatchTheirDefinitionAtEveryEdge) {
    for (const std::size_t rows : {1, 3, 8, 13}) {
        for (const std::size_t depth : {1, 7, 300}) {
            const Matrix left = random_matrix(depth, rows);
            const Matrix right = random_matrix(depth, 6);
            Matrix wanted(rows, 6);
            for (std::size_t i = 0; i < wanted.values.size(); ++i) {
                for (std::size_t p = 0; p < depth; ++p) {
                    wanted.values[i] += left(p, i % rows) * right(p, i / rows);
                }
            }
            expect_near(product(left.transposed(), right.view()).values, wanted.values, 1e-13);
        }
    }
}

TEST(Cholesky, InvertsOrRefuses) {
    const Matrix root = random_matrix(270, 400);
    Matrix matrix = product(root.view(), root.transposed(), Structure::symmetric);
    Matrix identity(270, 270);
    for (std::size_t i = 0; i < 270; ++i) identity(i, i) = 1.0;
    const Cholesky factor = Cholesky::of(matrix).value_or(Cholesky{});
    ASSERT_EQ(factor.lower.rows, 270U);
    expect_near(product(factor.inverse().view(), matrix.view()).values, identity.values, 1e-10);
    expect_near(factor.solve(matrix.view()).values, identity.values, 1e-10);
    matrix(100, 100) = -1.0;
    EXPECT_FALSE(Cholesky::of(matrix));
    matrix(100, 100) = NAN;
    EXPECT_FALSE(Cholesky::of(matrix));
}

TEST(Gradient, OfTheExactEvidence) {
    for (const PartKind kind : kernels) {
        expect_right_gradient(exact_evidence, some_parameters(kind), smooth_sample(40, 0.1));
    }
}

TEST(Gradient, OfTheSparseBoundAloneAndJoint) {
    for (const PartKind kind : kernels) {
        for (const std::size_t outputs : {1, 3}) {
            expect_right_gradient(sparse_bound, some_parameters(kind, smooth_sample(7, 0, 1, 2).x),
                                  smooth_sample(150, 0.1, outputs));
        }
    }
}

TEST(Gradient, OfANetwork) {
    const Sample sample = smooth_sample(150, 0.1);
    const Recipe recipe{Family::mlp, 8, 2, 3.0};
    Network network(recipe, sample);
    Draws draws(1);
    std::vector<double> point = network.random_parameters(draws);
    for (double& value : point) value *= 2.0;  // Some neurons saturate.
    std::vector<double> gradient(point.size());
    const auto loss = [&](const auto& at) { return network.loss(at.data(), gradient.data()); };
    const std::vector<double> wanted = differences(loss, point, 4e-3);
    loss(point);
    expect_near(gradient, wanted, 2e-4);
}

TEST(SparseBound, IsTheExactEvidenceWhereThePointsAreTheRows) {
    const Sample sample = smooth_sample(40, 0.1);
    const Matrix elsewhere = smooth_sample(20, 0, 1, 2).x;
    for (const PartKind kind : kernels) {
        GpParameters exact = some_parameters(kind);
        GpParameters sparse = some_parameters(kind, sample.x);
        exact.jitter = sparse.jitter = 1e-11;
        const Evidence wanted = exact_evidence(exact, sample);
        const Evidence bound = sparse_bound(sparse, sample);
        EXPECT_NEAR(bound.value, wanted.value, 1e-7);
        expect_near(bound.posterior.means(elsewhere).values,
                    wanted.posterior.means(elsewhere).values, 1e-6);
        EXPECT_LT(sparse_bound(some_parameters(kind, elsewhere), sample).value, wanted.value);
    }
}

/// The sd of a new observation at each point, in double.
std::vector<double> double_sds(const KernelExpansion& gp, const Matrix& points) {
    Matrix solved = Correlations(gp.kernel, gp.centres.view()).with(points.view());
    std::vector<double> sds;
    for (std::size_t c = 0; c < points.columns; ++c) {
        double unexplained = 1.0;
        double sign = -1.0;
        for (const Matrix& factor : gp.factors) {
            for (std::size_t i = 0; i < factor.rows; ++i) {
                for (std::size_t j = 0; j < i; ++j) solved(i, c) -= factor(i, j) * solved(j, c);
                solved(i, c) /= factor(i, i);
                unexplained += sign * solved(i, c) * solved(i, c);
            }
            sign = 1.0;
        }
        sds.push_back(std::sqrt(gp.signal * unexplained + gp.noise));
    }
    return sds;
}

// The samples' outputs have a standard deviation of 0.85.
constexpr double thousandth_of_sd = 0.85e-3;

TEST(Float32, GaussianProcessesAgreeWithDoubleWithoutNoise) {
    const Sample sample = smooth_sample(100, 0.0);
    const Matrix points = smooth_sample(300, 0, 1, 2).x;
    for (const PartKind kind : kernels) {
        for (const Recipe& recipe :
             {Recipe{Family::gp, 100, 0, 0, kind}, Recipe{Family::sgpr, 61, 0, 0, kind}}) {
            const KernelExpansion gp = train_gaussian_process(recipe, sample);
            const Predictions got = Fit{{gp.to_part(true)}, {0.0}}.predict(points, true);
            expect_near(got.means, gp.means(points).values, thousandth_of_sd);
            expect_near(got.sds, double_sds(gp, points), thousandth_of_sd);
        }
    }
}

TEST(Float32, ANetworkAgreesWithDouble) {
    const Sample sample = smooth_sample(50, 0.0);
    const Recipe recipe{Family::mlp, 16, 2};
    const Network network(recipe, sample);
    Draws draws(1);
    const std::vector<double> parameters = network.random_parameters(draws);
    std::vector<double> wanted;
    for (std::size_t i = 0; i < sample.size(); ++i) {
        std::vector<double> values(sample.x.column(i), sample.x.column(i + 1));
        const double* weight = parameters.data();
        for (const std::size_t width : {16, 16, 1}) {
            values.push_back(1.0);
            std::vector<double> sums(width);
            for (const double value : values) {
                for (double& sum : sums) sum += *weight++ * value;
            }
            for (double& x : sums) {
                if (width == 1) break;
                x = std::abs(x) < 3 ? x * (27 + x * x) / (27 + 9 * x * x) : std::copysign(1.0, x);
            }
            values = sums;
        }
        wanted.push_back(values[0]);
    }
    expect_near(network.to_fit(parameters).predict(sample.x).means, wanted, 1e-5);
}

TEST(Float32, APolynomialIsRecovered) {
    Sample sample = smooth_sample(100, 0.0);
    for (std::size_t i = 0; i < sample.size(); ++i) {
        const double* x = sample.x.column(i);
        sample.y(0, i) = 2 - x[1] + x[0] * x[2] * x[2] + 0.5 * x[0] * x[1];
    }
    expect_near(fit_recipe({Family::poly, 0, 3, 1e-10}, sample, 1).predict(sample.x).means,
                sample.y.values, 1e-5);
}

TEST(Fit, EveryFamilyLearnsWithinItsPredictedCost) {
    const Sample sample = smooth_sample(150, 0.05);
    const Sample fresh = smooth_sample(300, 0.0, 1, 2);
    Recipe random_trees{Family::trees, 300, 4};
    random_trees.random_splits = random_trees.trend = true;
    Recipe averaged{Family::mlp, 8, 1, 0.01};
    averaged.members = 2;
    const std::pair<Recipe, double> cases[] = {{{Family::poly, 0, 5, 1e-4}, 0.07},
                                               {{Family::trees, 300, 4}, 0.2},
                                               {random_trees, 0.2},
                                               {averaged, 0.05},
                                               {{Family::sgpr, 30}, 0.03},
                                               {{Family::gp, 150}, 0.03},
                                               {{Family::svr, 150, 0, 0.1}, 0.1}};
    for (const auto& [recipe, most] : cases) {
        const Fit fit = fit_recipe(recipe, sample, 1);
        EXPECT_LT(rmse_on(fit, fresh), most) << recipe.family_name();
        Cost cost;
        for (const Part& part : fit.parts) cost += part_cost(part.shape, 3);
        EXPECT_TRUE(cost.within(recipe.cost({150, 3, 1}))) << recipe.family_name();
    }
}

TEST(Fit, ASparseProcessLearnsFromFewRowsOfManyFeatures) {
    const auto nearly_linear = [](std::size_t rows) {
        Sample sample{random_matrix(9, rows), {1, rows}, std::vector(rows, 1.0)};
        for (double& x : sample.x.values) x = static_cast<float>(3.5 * x);
        for (std::size_t i = 0; i < rows; ++i) {
            const double* x = sample.x.column(i);
            sample.y(0, i) = 0.8 * x[0] - 0.5 * x[1] + 0.2 * x[2] + 0.02 * x[0] * x[1];
        }
        return sample;
    };
    const Sample fresh = nearly_linear(200);
    for (const std::size_t rows : {16, 20, 24, 30, 40, 80}) {
        const Fit fit = fit_recipe({Family::sgpr, 64}, nearly_linear(rows), 1);
        expect_near(fit.predict(fresh.x).means, fresh.y.values, 0.2);
    }
}

TEST(Fit, AJointProcessIsOnePart) {
    const Fit fit = fit_recipe({Family::sgpr, 32}, smooth_sample(120, 0.05, 2), 1);
    EXPECT_EQ(fit.parts.size(), 1U);
    EXPECT_LT(rmse_on(fit, smooth_sample(100, 0.0, 2, 2)), 0.03);
}

}  // namespace
}  // namespace sparcap::test
