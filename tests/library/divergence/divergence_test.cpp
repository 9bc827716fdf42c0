#include "sparcap/divergence/divergence.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace sparcap {
namespace {

using Law = LogDamage<double>;

Divergences<double> between(Law reference, Law point) {
    Divergences<double> result;
    EXPECT_EQ(compare(reference, point, result), Status::ok);
    return result;
}

/// The integral of p ln(p / q) over the damage itself, on an even grid of its logarithm.
double kl_by_quadrature(Law p, Law q) {
    const auto log_density = [](Law law, double damage) {
        const double z = (std::log(damage) - law.mu) / law.sigma;
        return -0.5 * z * z - std::log(damage * law.sigma * std::sqrt(8 * std::atan(1.0)));
    };
    const double step = p.sigma / 8;
    double sum = 0;
    for (int i = -80; i <= 80; ++i) {
        const double damage = std::exp(p.mu + i * step);
        const double log_p = log_density(p, damage);
        sum += std::exp(log_p) * (log_p - log_density(q, damage)) * damage * step;
    }
    return sum;
}

TEST(Divergence, MatchesWorkedValues) {
    const Divergences<double> wider = between({10, 2}, {13, 3});
    EXPECT_NEAR(wider.kl, 0.627687, 1e-6);
    EXPECT_NEAR(wider.j, 1.972222, 1e-6);
    EXPECT_NEAR(wider.kl_transformed, 1.622313, 1e-6);
    Divergences<float> narrower;
    ASSERT_EQ(compare<float>({10, 2}, {13, 1}, narrower), Status::ok);
    EXPECT_NEAR(narrower.kl, 5.306853, 2e-6);
    EXPECT_NEAR(narrower.j, 6.75, 2e-6);
    EXPECT_NEAR(narrower.kl_transformed, 1.622313, 2e-6);
}

TEST(Divergence, MatchesQuadrature) {
    const Law reference{-20, 0.4};
    for (const double mu : {-23.0, -20.1, -20.0, -14.0}) {
        for (const double sigma : {0.05, 0.4, 0.76, 3.0}) {
            const Law point{mu, sigma};
            const Divergences<double> found = between(reference, point);
            const double forward = kl_by_quadrature(reference, point);
            const double both = forward + kl_by_quadrature(point, reference);
            EXPECT_NEAR(found.kl, forward, 1e-10 * (1 + forward));
            EXPECT_NEAR(found.j, both, 1e-10 * (1 + both));
        }
    }
}

TEST(Divergence, TransformedIsSymmetricAndGrowsWithBothDistances) {
    const auto at = [](double shift, double widening) {
        return between({10, 2}, {10 + shift, 2 + widening}).kl_transformed;
    };
    EXPECT_EQ(at(0, 0), 0);
    for (int i = 0; i < 30; ++i) {
        for (int k = 0; k < 60; ++k) {
            const double shift = 0.2 * i, widening = 0.1 * k;
            const double here = at(shift, widening);
            EXPECT_GT(at(shift + 0.2, widening), here);
            EXPECT_GT(at(shift, widening + 0.1), here);
            EXPECT_NEAR(at(-shift, widening), here, 1e-12);
            EXPECT_NEAR(at(shift, k < 20 ? -widening : widening), here, 1e-12);
        }
    }
    const double turn = std::sqrt(13.0) - 2;
    EXPECT_NEAR(at(3, turn - 1e-9), at(3, turn + 1e-9), 1e-8);
}

TEST(Divergence, RefusesWhatHasNoAnswer) {
    Divergences<double> result{1, 2, 3};
    for (const Law bad : {Law{0, 0}, Law{0, -1}, Law{NAN, 1}, Law{0, NAN}, Law{0, INFINITY},
                          Law{-INFINITY, 1}, Law{1, 1e-200}}) {
        EXPECT_EQ(compare(bad, {0, 1}, result), Status::bad_argument);
        EXPECT_EQ(compare({0, 1}, bad, result), Status::bad_argument);
    }
    EXPECT_EQ(result.j, 2);
}

}  // namespace
}  // namespace sparcap
