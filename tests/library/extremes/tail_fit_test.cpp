#include "sparcap/extremes/tail_fit.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace sparcap {
namespace {

constexpr std::uint32_t events = 4000;
constexpr float hours = 20;

/// The events are value(fall), at evenly spaced chances e^-fall of being exceeded, in mixed order.
EventHistory history_of(const std::function<double(double)>& value, std::uint32_t count = events) {
    EventHistory history;
    for (std::uint32_t i = 0; i < count; ++i) {
        const double chance = (i * 2473 % count + 0.5) / count;
        history.add({static_cast<float>(value(-std::log(chance))), i});
    }
    return history;
}

/// The peaks of a Gaussian signal, of which half are events.
double gaussian(double fall) { return std::sqrt(2 * (fall + 0.7)); }

Tail fitted(const EventHistory& history, float observed = hours) {
    TailFitter fitter;
    fitter.start(history, observed);
    while (!fitter.advance()) {
    }
    EXPECT_TRUE(fitter.advance());
    return fitter.tail();
}

double true_log_rate(double fall) { return std::log(events / hours) - fall; }

TEST(TailFit, ExtrapolatesTailsOfKnownForm) {
    constexpr double fall = 13;
    for (const double power : {0.4, 0.5, 0.75, 1.0}) {
        const auto value = [=](double at) { return std::pow(at + 0.7, power); };
        const Tail tail = fitted(history_of(value));
        ASSERT_EQ(tail.basis(), Basis::fitted);
        EXPECT_EQ(tail.doubts(), 0U);
        const LogRate rate = tail.log_rate(static_cast<float>(value(fall)));
        EXPECT_NEAR(rate.estimate, true_log_rate(fall), 0.7 * M_LN10) << power;
        EXPECT_LT(rate.low, true_log_rate(fall)) << power;
        EXPECT_GT(rate.high, true_log_rate(fall)) << power;
    }
}

TEST(TailFit, NeedsNoTuningForMeanOrUnit) {
    const float plain = fitted(history_of(gaussian)).log_rate(5).estimate;
    for (const auto& [mean, unit] : {std::pair{1000.0, 1.0}, {0.0, 1e-25}, {-3e33, 1e32}}) {
        const auto value = [mean = mean, unit = unit](double at) {
            return mean + unit * gaussian(at);
        };
        const Tail tail = fitted(history_of(value));
        EXPECT_NEAR(tail.log_rate(static_cast<float>(mean + unit * 5)).estimate, plain, 0.25)
            << unit;
    }
}

TEST(TailFit, ASensorsStepsChangeLittle) {
    const float plain = fitted(history_of(gaussian)).log_rate(5).estimate;
    for (const double step : {0.01, 0.05, 0.1, 0.2}) {
        const Tail tail =
            fitted(history_of([=](double at) { return step * std::round(gaussian(at) / step); }));
        EXPECT_NEAR(tail.log_rate(5).estimate, plain, 0.3 * M_LN10) << step;
        EXPECT_EQ(tail.doubts(), 0U) << step;
    }
}

TEST(TailFit, RatesFallWithTheLevelInsideTheirBand) {
    for (const std::uint32_t count : {TailFitter::least_events, 100U, events}) {
        for (const double power : {0.2, 0.5, 2.0}) {
            const Tail tail =
                fitted(history_of([=](double at) { return std::pow(at, power); }, count));
            LogRate before = tail.log_rate(-1e37F);
            for (int step = -40; step < 300; ++step) {
                const float excess = std::exp(0.25F * static_cast<float>(step));
                const LogRate rate = tail.log_rate(tail.cut_on() + tail.scale() * excess);
                ASSERT_LE(rate.estimate, before.estimate) << count << " " << power << " " << step;
                ASSERT_LE(rate.high, before.high) << count << " " << power << " " << step;
                ASSERT_LE(rate.low, rate.estimate);
                ASSERT_LE(rate.estimate, rate.high);
                before = rate;
            }
        }
    }
}

TEST(TailFit, AShortRecordGetsAWideBandOrNoRate) {
    EXPECT_EQ(fitted({}).basis(), Basis::too_few_events);
    EXPECT_EQ(fitted(history_of(gaussian, TailFitter::least_events - 1)).basis(),
              Basis::too_few_events);
    EXPECT_EQ(fitted(history_of(gaussian), 0).basis(), Basis::too_few_events);
    const Tail tail = fitted(history_of(gaussian, 30), 1.0F / 6);
    EXPECT_EQ(tail.doubts(), doubt::few_events);
    EXPECT_GT(tail.log_rate(5).high - tail.log_rate(5).low, 6 * M_LN10);
}

TEST(TailFit, ConstantOrClippedPeaksHaveNoTail) {
    EXPECT_EQ(fitted(history_of([](double) { return 7.0; })).basis(), Basis::no_scatter);
    EXPECT_EQ(fitted(history_of([](double) { return 0.0; })).basis(), Basis::no_scatter);
    EXPECT_EQ(fitted(history_of([](double at) { return std::fmin(at, 0.1); })).basis(),
              Basis::no_scatter);
}

TEST(TailFit, DoubtsAnOutlier) {
    EventHistory history = history_of(gaussian);
    history.add({9, 0});
    EXPECT_TRUE(fitted(history).doubts() & doubt::outlier);
}

TEST(TailFit, DoubtsATrend) {
    double drift = 0;
    const Tail tail = fitted(history_of([&](double at) { return gaussian(at) + (drift += 2e-4); }));
    EXPECT_TRUE(tail.doubts() & doubt::trend);
}

TEST(TailFit, RaisesTheCutOnWhereAnotherMechanismTakesOver) {
    const auto value = [](double at) { return at < 3 ? gaussian(at) : gaussian(3) + 2 * (at - 3); };
    const Tail tail = fitted(history_of(value));
    EXPECT_TRUE(tail.doubts() & doubt::poor_fit);
    EXPECT_GT(tail.cut_on(), gaussian(3));
    EXPECT_NEAR(tail.log_rate(static_cast<float>(value(10))).estimate, true_log_rate(10), 1);
}

}  // namespace
}  // namespace sparcap
