#include "sparcap/signal/screen.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace sparcap {
namespace {

Screen screen_with(const Screen::Settings& settings) {
    Screen screen;
    EXPECT_EQ(screen.init(settings), Status::ok);
    return screen;
}

TEST(Screen, CountsEachKindOfBadSample) {
    Screen screen = screen_with({-1, 2});
    for (const float good : {-1.0F, 0.0F, 2.0F}) EXPECT_TRUE(screen.accept(good));
    for (const float bad : {NAN, INFINITY, -INFINITY, -1.001F, 2.001F}) {
        EXPECT_FALSE(screen.accept(bad));
    }
    EXPECT_EQ(screen.counters().not_finite, 3U);
    EXPECT_EQ(screen.counters().implausible, 2U);
    EXPECT_EQ(screen.rejected(), 5U);
}

TEST(Screen, NeverAcceptsWhatCouldOverflowARange) {
    Screen screen = screen_with({-INFINITY, INFINITY});
    EXPECT_TRUE(screen.accept(-1e37F));
    for (const float bad : {2e37F, -3e38F, INFINITY}) EXPECT_FALSE(screen.accept(bad));
}

TEST(Screen, RefusesAnEmptyInterval) {
    Screen screen = screen_with({0, 1});
    EXPECT_EQ(screen.init({1, 1}), Status::bad_argument);
    EXPECT_EQ(screen.init({NAN, 1}), Status::bad_argument);
    EXPECT_FALSE(screen.accept(2));
}

TEST(Screen, ADeadSensorIsStaleUntilItReturns) {
    Screen screen = screen_with({});
    EXPECT_TRUE(screen.stale());
    for (const float sample : {1.0F, NAN, NAN, 1.0F}) {
        const bool accepted = screen.accept(sample);
        EXPECT_EQ(screen.stale(), !accepted);
    }
}

TEST(Screen, AStuckSensorIsStaleAndIsDroppedOnRequest) {
    for (const bool drop : {false, true}) {
        Screen screen = screen_with({-9, 9, 3, drop});
        for (int repeats = 0; repeats < 5; ++repeats) {
            EXPECT_EQ(screen.accept(7), repeats < 3 || !drop);
            EXPECT_EQ(screen.stale(), repeats >= 3);
        }
        EXPECT_TRUE(screen.accept(8));
        EXPECT_FALSE(screen.stale());
        EXPECT_EQ(screen.counters().stuck, 2U);
        EXPECT_EQ(screen.rejected(), drop ? 2U : 0U);
    }
}

TEST(Screen, AConstantIsNotStuckByDefault) {
    Screen screen = screen_with({});
    for (int i = 0; i < 1000; ++i) ASSERT_TRUE(screen.accept(0));
    EXPECT_FALSE(screen.stale());
}

}  // namespace
}  // namespace sparcap
