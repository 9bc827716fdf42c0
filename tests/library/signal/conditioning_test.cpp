#include "sparcap/signal/conditioning.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace sparcap {
namespace {

TEST(Decimator, KeepsEveryNthSampleFromTheFirst) {
    Decimator decimator;
    ASSERT_EQ(decimator.init(3), Status::ok);
    EXPECT_EQ(decimator.init(0), Status::bad_argument);
    EXPECT_EQ(decimator.factor(), 3U);
    for (int i = 0; i < 10; ++i) EXPECT_EQ(decimator.keep(), i % 3 == 0);
}

TEST(Combine, ExtrapolatesToAHotSpotAndPassesNanOn) {
    const float stresses[] = {80, NAN, 100};
    const Term terms[] = {{2, 1.5F}, {0, -0.5F}, {1, 0}};
    EXPECT_EQ(combine(terms, 2, stresses), 110);
    EXPECT_TRUE(std::isnan(combine(terms, 3, stresses)));
}

}  // namespace
}  // namespace sparcap
