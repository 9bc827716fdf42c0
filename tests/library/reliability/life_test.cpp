#include "sparcap/reliability/life.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "../divergence/trials.hpp"

namespace sparcap {
namespace {

Life life_of(const DamageHistory& history, const LifeUncertainty& uncertainty = {}) {
    Life life;
    EXPECT_EQ(assess_life(history, uncertainty, life), Status::ok);
    return life;
}

TEST(NormalCdf, MatchesTheCLibraryFarIntoTheTail) {
    for (int i = -3700; i <= 900; i += 5) {
        const double z = i / 100.0;
        const double expected = 0.5 * std::erfc(-z / std::sqrt(2.0));
        EXPECT_NEAR(normal_cdf(z) / expected, 1, 1e-12) << z;
    }
    EXPECT_EQ(normal_cdf(-HUGE_VAL), 0);
    EXPECT_EQ(normal_cdf(HUGE_VAL), 1);
    EXPECT_TRUE(std::isnan(normal_cdf(NAN)));
}

TEST(Life, MatchesTheClosedForm) {
    const double critical = std::log(1.09), stress = std::log(1.01);
    const double sd = std::sqrt(std::pow(0.2 * std::log(10), 2) + critical + 9 * stress);
    const double beta = (-critical / 2 - std::log(0.3 / std::pow(10, 0.4)) + 1.5 * stress) / sd;
    const Life life = life_of({{0.2, 0}, 1e8, 0.1, {3, 0}});
    EXPECT_NEAR(life.beta, beta, 2e-6);
    EXPECT_NEAR(life.pf, 0.5 * std::erfc(beta / std::sqrt(2.0)), 1e-8);
    EXPECT_DOUBLE_EQ(life.damage, 0.3);
    EXPECT_NEAR(life.remaining_seconds, 3.5e8, 1e-6);
}

TEST(Life, GivesTheSameBetaFromAMeanCurveAndFromADesignCurveWithMargins) {
    LifeUncertainty mean_curve;
    mean_curve.curve_sds_below_mean = 0;
    const double margins = 3 * std::pow(10, 0.4);
    const DamageHistory design{
        {0.02 * margins * std::pow(1.25, 3), 0.03 * margins * std::pow(1.25, 5)},
        1e8,
        0,
        {3, 5},
        1.25F,
        3};
    EXPECT_NEAR(life_of(design).beta, life_of({{0.02, 0.03}, 1e8, 0, {3, 5}}, mean_curve).beta,
                1e-5);
}

TEST(Life, ReachesItsTargetWhenItSays) {
    const Life now = life_of({{0.01, 0.02}, 1e7, 0.05, {3, 5}});
    const double growth = 1 + now.seconds_to_target / 1e7;
    EXPECT_GT(growth, 2);
    EXPECT_NEAR(life_of({{0.01 * growth, 0.02 * growth}, 1, 0.05, {3, 5}}).beta, 3.1, 1e-5);
}

TEST(Life, MatchesMonteCarloOnTwoSlopes) {
    test::Noise noise(1);
    const auto lognormal = [&](double cov) {
        const double variance = std::log(1 + cov * cov);
        return std::exp(std::sqrt(variance) * noise() - variance / 2);
    };
    constexpr int draws = 50000;
    double failures = 0;
    for (int i = 0; i < draws; ++i) {
        const double stress = lognormal(0.1);
        const double damage = 0.5 * std::pow(stress, 3) + 0.5 * std::pow(stress, 5);
        failures += damage / std::pow(10, 0.4 + 0.2 * noise()) > lognormal(0.3) ? 1 : 0;
    }
    const double pf = life_of({{0.5, 0.5}, 1, 0, {3, 5}}).pf;
    EXPECT_NEAR(failures / draws, pf, 3 * std::sqrt(pf / draws));
}

TEST(Life, HasAnAnswerBeforeAnyDamageAndAfterTooMuch) {
    const Life fresh = life_of({{0, 0}, 0, 0, {3, 5}});
    EXPECT_EQ(fresh.beta, HUGE_VAL);
    EXPECT_EQ(fresh.pf, 0);
    EXPECT_EQ(fresh.remaining_seconds, HUGE_VAL);
    EXPECT_EQ(fresh.seconds_to_target, HUGE_VAL);
    const Life spent = life_of({{0, 0}, 0, 1e30, {3, 5}});
    EXPECT_EQ(spent.pf, 1);
    EXPECT_EQ(spent.remaining_seconds, 0);
    EXPECT_EQ(spent.seconds_to_target, 0);
    EXPECT_TRUE(std::isfinite(life_of({{1e-300, 0}, 1, 0, {3, 5}}).beta));
}

TEST(Life, RefusesBadArguments) {
    Life life;
    for (const DamageHistory& bad :
         {DamageHistory{{-1, 2}, 1, 0, {3, 5}}, DamageHistory{{1, NAN}, 1, 0, {3, 5}},
          DamageHistory{{1, 1}, -1, 0, {3, 5}}, DamageHistory{{1, 1}, 1, INFINITY, {3, 5}},
          DamageHistory{{1, 1}, 1, 0, {3, 0}}, DamageHistory{{1, 0}, 1, 0, {3, 5}, 0},
          DamageHistory{{1, 0}, 1, 0, {3, 5}, 1, -1}}) {
        EXPECT_EQ(assess_life(bad, {}, life), Status::bad_argument);
    }
    for (const LifeUncertainty& bad : {LifeUncertainty{-1}, LifeUncertainty{0.2F, NAN},
                                       LifeUncertainty{0.2F, 2, 0}, LifeUncertainty{0, 2, 1, 0}}) {
        EXPECT_EQ(assess_life({{1, 0}, 1, 0, {3, 5}}, bad, life), Status::bad_argument);
    }
}

}  // namespace
}  // namespace sparcap
