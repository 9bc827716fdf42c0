#include "sparcap/signal/window_statistics.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace sparcap {
namespace {

TEST(WindowStatistics, IsNanUntilASampleIsValid) {
    WindowStatistics window;
    window.push(NAN);
    EXPECT_EQ(window.count(), 0U);
    for (const float value : {window.mean(), window.sd(), window.min(), window.max()}) {
        EXPECT_TRUE(std::isnan(value));
    }
}

TEST(WindowStatistics, MatchesARampBesideAnyMean) {
    constexpr int count = 1001;
    for (const float mean : {0.0F, -1e7F}) {
        WindowStatistics window;
        for (int i = -count / 2; i <= count / 2; ++i) window.push(mean + static_cast<float>(i));
        EXPECT_EQ(window.count(), 1001U);
        EXPECT_EQ(window.mean(), mean);
        EXPECT_NEAR(window.sd(), std::sqrt((count * count - 1) / 12.0), 1e-3);
        EXPECT_EQ(window.min(), mean - 500);
        EXPECT_EQ(window.max(), mean + 500);
    }
}

TEST(WindowStatistics, DoesNotDriftOverALongWindow) {
    WindowStatistics window;
    for (int i = 0; i < 1'000'000; ++i) window.push(i % 2 == 0 ? 0.1F : 0.3F);
    EXPECT_NEAR(window.mean(), 0.2, 1e-6);
    EXPECT_NEAR(window.sd(), 0.1, 1e-6);
}

}  // namespace
}  // namespace sparcap
