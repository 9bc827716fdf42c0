#include "sparcap/extremes/events.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "sparcap/extremes/risk.hpp"

namespace sparcap {
namespace {

using Outcome = Declusterer::Outcome;

TEST(Declusterer, KeepsTheHighestPeakOfACluster) {
    Declusterer declusterer;
    Event finished;
    EXPECT_FALSE(declusterer.release(finished));
    EXPECT_EQ(declusterer.offer({5, 0}, 10, finished), Outcome::held);
    EXPECT_EQ(declusterer.offer({7, 8}, 10, finished), Outcome::held);
    EXPECT_EQ(declusterer.offer({6, 18}, 10, finished), Outcome::ignored);
    EXPECT_EQ(declusterer.offer({1, 19}, 10, finished), Outcome::released);
    EXPECT_EQ(finished.value, 7);
    EXPECT_EQ(finished.step, 8U);
    EXPECT_TRUE(declusterer.release(finished));
    EXPECT_EQ(finished.value, 1);
}

TEST(Declusterer, AClusterMaySpanTheWrapOfTheClock) {
    Declusterer declusterer;
    Event finished;
    declusterer.offer({5, UINT32_MAX - 2}, 10, finished);
    EXPECT_EQ(declusterer.offer({4, 7}, 10, finished), Outcome::ignored);
    EXPECT_EQ(declusterer.offer({4, 8}, 10, finished), Outcome::released);
}

TEST(EventHistory, AnEmptyOneHasNothing) {
    const EventHistory history;
    EXPECT_EQ(history.cells(), 0U);
    EXPECT_EQ(history.cell(0).count, 0U);
    EXPECT_EQ(history.count_above(-1e30F), 0);
    EXPECT_EQ(history.trend(), 0);
}

TEST(EventHistory, FindsItsOwnRangeAtAnyScaleAndMean) {
    for (const auto& [mean, spread] :
         {std::pair{0.0F, 1e-30F}, {1000.0F, 1.0F}, {-1e9F, 1e6F}, {0.0F, 1e37F}}) {
        EventHistory history;
        for (std::uint32_t i = 0; i < 1000; ++i) {
            history.add({mean + spread * (static_cast<float>(i * 389 % 1000) / 1000 - 0.5F), i});
        }
        EXPECT_GE(history.cells(), 20 + EventHistory::bins / 2) << spread;
        EXPECT_NEAR(history.count_above(mean + 0.2F * spread), 300, 2) << spread;
        EXPECT_EQ(history.count_above(mean + 0.4945F * spread), 5) << spread;
    }
}

TEST(EventHistory, StrayValuesDoNotCoarsenTheBins) {
    EventHistory history;
    history.add({1e30F, 0});
    history.add({-1e30F, 0});
    for (std::uint32_t i = 0; i < 1000; ++i) history.add({static_cast<float>(i * 389 % 1000), i});
    const EventHistory::Cell bin = history.cell(EventHistory::highest_kept + 5);
    EXPECT_EQ(bin.high - bin.low, 16);
}

TEST(EventHistory, TrendIsTheCorrelationWithTheOrder) {
    EventHistory rising;
    EventHistory falling;
    EventHistory constant;
    for (std::uint32_t i = 0; i < 500; ++i) {
        const auto place = static_cast<float>(i);
        rising.add({1e6F + place, i});
        falling.add({-1e30F * place, i});
        constant.add({3, i});
    }
    EXPECT_NEAR(rising.trend(), 1, 0.01);
    EXPECT_NEAR(falling.trend(), -1, 0.01);
    EXPECT_EQ(constant.trend(), 0);
}

TEST(CountedRate, MatchesTheExactPoissonInterval) {
    // Halves of the chi-squared quantiles at 2.5 % and 97.5 %.
    const Band ten = counted_rate(10, 2);
    EXPECT_EQ(ten.estimate, 5);
    EXPECT_NEAR(ten.low, 4.7954 / 2, 0.01);
    EXPECT_NEAR(ten.high, 18.3904 / 2, 0.01);
    EXPECT_NEAR(counted_rate(1, 1).high, 5.5716, 0.02);
    EXPECT_NEAR(counted_rate(1, 1).low, 0.0253, 0.02);
    EXPECT_EQ(counted_rate(0, 1).low, 0);
    EXPECT_NEAR(counted_rate(0, 1).high, 3.6889, 0.03);
}

TEST(Probability, KeepsTinyRatesAndSaturates) {
    const Band chance = probability_within({0.5, 1e-30, 1e3}, 2);
    EXPECT_NEAR(chance.estimate, 1 - std::exp(-1.0), 1e-15);
    EXPECT_DOUBLE_EQ(chance.low, 2e-30);
    EXPECT_EQ(chance.high, 1);
}

}  // namespace
}  // namespace sparcap
