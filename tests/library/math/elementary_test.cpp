#include "sparcap/math/elementary.hpp"

#include <gtest/gtest.h>

#include <cfenv>
#include <cmath>
#include <limits>
#include <random>

namespace {

namespace math = sparcap::math;

template <typename Real>
class Elementary : public testing::Test {
protected:
    using Limits = std::numeric_limits<Real>;
    static constexpr int trials = 50000;

    /// Against the C library in long double. Where that is only double, allow it its own ulp.
    static double ulps(Real value, long double exact) {
        const long double ulp = std::ldexp(1.0L, std::ilogb(exact) + 1 - Limits::digits);
        const bool coarse = std::numeric_limits<long double>::digits == Limits::digits;
        return static_cast<double>(std::fabs(value - exact) / ulp) - (coarse ? 1.0 : 0.0);
    }

    Real uniform(double low, double high) {
        return static_cast<Real>(std::uniform_real_distribution<>(low, high)(random_));
    }

    /// Any positive number, subnormal ones included; every second one is near 1.
    Real positive(int trial) {
        if (trial % 2 == 0) return uniform(0.5, 3.0);
        return std::exp2(uniform(Limits::min_exponent - 20, Limits::max_exponent - 1));
    }

private:
    std::mt19937_64 random_{1};
};

using Reals = testing::Types<float, double>;
TYPED_TEST_SUITE(Elementary, Reals, );

TYPED_TEST(Elementary, ExpKeepsItsStatedError) {
    const double far = -std::log(std::numeric_limits<TypeParam>::min());
    for (int i = 0; i < this->trials; ++i) {
        const TypeParam x = i % 2 == 0 ? this->uniform(-far, far) : this->uniform(-2, 2);
        ASSERT_LE(this->ulps(math::exp(x), std::exp(static_cast<long double>(x))), 1.5) << x;
    }
}

TYPED_TEST(Elementary, LogAndSqrtKeepTheirStatedErrors) {
    for (int i = 0; i < this->trials; ++i) {
        const TypeParam x = this->positive(i);
        ASSERT_LE(this->ulps(math::log(x), std::log(static_cast<long double>(x))), 1.5) << x;
        ASSERT_LE(this->ulps(math::sqrt(x), std::sqrt(static_cast<long double>(x))), 1.0) << x;
    }
}

TYPED_TEST(Elementary, PowKeepsItsStatedError) {
    for (int i = 0; i < this->trials; ++i) {
        const TypeParam x = this->uniform(0.01, 100);
        const TypeParam y = this->uniform(-14, 14);
        const long double exact = std::pow(static_cast<long double>(x), y);
        ASSERT_LE(this->ulps(math::pow(x, y), exact), 2 + 3 * std::fabs(y * std::log(x)));
    }
}

TYPED_TEST(Elementary, SpecialValues) {
    using Real = TypeParam;
    const Real infinity = std::numeric_limits<Real>::infinity();
    const Real nan = std::numeric_limits<Real>::quiet_NaN();
    EXPECT_EQ(math::exp(Real(0)), 1);
    EXPECT_EQ(math::exp(-infinity), 0);
    EXPECT_EQ(math::exp(Real(710)), infinity);
    EXPECT_EQ(math::log(Real(1)), 0);
    EXPECT_EQ(math::log(Real(0)), -infinity);
    EXPECT_EQ(math::log(infinity), infinity);
    EXPECT_EQ(math::sqrt(Real(0)), 0);
    EXPECT_EQ(math::sqrt(infinity), infinity);
    EXPECT_EQ(math::pow(Real(0), Real(2)), 0);
    EXPECT_EQ(math::pow(Real(0), Real(0)), 1);
    for (const Real bad : {math::exp(nan), math::log(Real(-1)), math::sqrt(Real(-1))}) {
        EXPECT_TRUE(std::isnan(bad));
    }
}

TEST(Expm1, IsAccurateNearZero) {
    for (int step = -700; step < 10; ++step) {
        for (const double x : {std::exp(step * 0.1), -std::exp(step * 0.1)}) {
            EXPECT_NEAR(math::expm1(x) / std::expm1(x), 1.0, 4 * 0x1p-52) << x;
        }
    }
}

TEST(Arithmetic, AnotherRoundingModeIsNoticed) {
    EXPECT_TRUE(math::arithmetic_is_strict());
    for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
        std::fesetround(mode);
        const bool strict = math::arithmetic_is_strict();
        std::fesetround(FE_TONEAREST);
        EXPECT_FALSE(strict);
    }
}

}  // namespace
