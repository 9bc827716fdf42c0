#include "bits.hpp"

#include "sparcap/math/elementary.hpp"

#include <type_traits>

namespace sparcap::math {
namespace {

using detail::bit_cast;

template <typename Real>
struct Format {
    static constexpr bool single = std::is_same_v<Real, float>;
    using Limits = std::numeric_limits<Real>;
    using Bits = std::conditional_t<single, std::uint32_t, std::uint64_t>;
    static constexpr int fraction_bits = Limits::digits - 1;
    static constexpr int bias = Limits::max_exponent - 1;
    // ln 2 in two parts, the first so short that its product with any exponent is exact.
    static constexpr Real ln2_high = Real(0.693359375);
    static constexpr Real ln2_low = Real(-2.1219444005469058277e-4);
    static constexpr int exp_terms = single ? 6 : 12;
    static constexpr int log_terms = single ? 4 : 10;
    static constexpr int newton_steps = single ? 3 : 4;

    static Real power_of_two(int exponent) noexcept {
        return bit_cast<Real>(static_cast<Bits>(exponent + bias) << fraction_bits);
    }

    /// Splits a positive, finite x into the returned mantissa in [1, 2) and an exponent.
    static Real split(Real x, int& exponent) noexcept {
        exponent = -bias;
        if (x < Limits::min()) {
            x *= power_of_two(64);
            exponent -= 64;
        }
        const Bits bits = bit_cast<Bits>(x);
        exponent += static_cast<int>(bits >> fraction_bits);
        return bit_cast<Real>((bits & ((Bits{1} << fraction_bits) - 1)) | bit_cast<Bits>(Real(1)));
    }
};

template <typename Real, int Terms>
struct Series {
    Real coefficients[Terms];

    constexpr Real operator()(Real x) const noexcept {
        Real sum = coefficients[Terms - 1];
        for (int i = Terms - 2; i >= 0; --i) sum = sum * x + coefficients[i];
        return sum;
    }
};

/// (exp(r) - 1 - r) / r^2 = 1/2! + r/3! + ...
template <typename Real>
constexpr auto exp_series = [] {
    Series<Real, Format<Real>::exp_terms> series{};
    double factorial = 1.0;
    for (int i = 0; i < Format<Real>::exp_terms; ++i) {
        factorial *= i + 2;
        series.coefficients[i] = Real(1.0 / factorial);
    }
    return series;
}();

/// (2 atanh(s) - 2s) / s^3 = 2/3 + 2 s^2/5 + ..., in powers of s^2.
template <typename Real>
constexpr auto log_series = [] {
    Series<Real, Format<Real>::log_terms> series{};
    for (int i = 0; i < Format<Real>::log_terms; ++i) {
        series.coefficients[i] = Real(2.0 / (2 * i + 3));
    }
    return series;
}();

template <typename Real>
Real exp_of(Real x) noexcept {
    using F = Format<Real>;
    constexpr Real far = F::single ? 110 : 750;
    if (!(x > -far)) return x < 0 ? Real(0) : F::Limits::quiet_NaN();
    if (x > far) return F::Limits::infinity();
    // The offset makes the truncation round to nearest on both sides of zero.
    const int k = static_cast<int>(x * Real(1.4426950408889634) + Real(1200.5)) - 1200;
    const Real r = (x - Real(k) * F::ln2_high) - Real(k) * F::ln2_low;
    const Real reduced = 1 + (r + r * r * exp_series<Real>(r));
    // Two factors reach the subnormal numbers and infinity, which one cannot.
    return reduced * F::power_of_two(k / 2) * F::power_of_two(k - k / 2);
}

template <typename Real>
Real log_of(Real x) noexcept {
    using F = Format<Real>;
    if (!(x > 0)) return x == 0 ? -F::Limits::infinity() : F::Limits::quiet_NaN();
    if (x > F::Limits::max()) return x;
    int exponent = 0;
    Real mantissa = F::split(x, exponent);
    if (mantissa > Real(1.4142135623730951)) {
        mantissa *= Real(0.5);
        ++exponent;
    }
    // ln(1 + f) = 2 atanh(s), arranged so that the exact f carries most of the result.
    const Real f = mantissa - 1;
    const Real s = f / (2 + f);
    const Real correction = s * (f - s * s * log_series<Real>(s * s));
    return Real(exponent) * F::ln2_high + (f - (correction - Real(exponent) * F::ln2_low));
}

template <typename Real>
Real sqrt_of(Real x) noexcept {
    using F = Format<Real>;
    if (!(x > 0)) return x == 0 ? x : F::Limits::quiet_NaN();
    if (x > F::Limits::max()) return x;
    int exponent = 0;
    Real mantissa = F::split(x, exponent);
    if (exponent % 2 != 0) {
        mantissa *= 2;
        --exponent;
    }
    Real root = Real(0.7) + mantissa * Real(0.335);
    for (int i = 0; i < F::newton_steps; ++i) root = (root + mantissa / root) * Real(0.5);
    return root * F::power_of_two(exponent / 2);
}

}  // namespace

float exp(float x) noexcept { return exp_of(x); }
double exp(double x) noexcept { return exp_of(x); }
float log(float x) noexcept { return log_of(x); }
double log(double x) noexcept { return log_of(x); }
float sqrt(float x) noexcept { return sqrt_of(x); }
double sqrt(double x) noexcept { return sqrt_of(x); }
float pow(float x, float y) noexcept { return y == 0 || x == 1 ? 1 : exp(y * log(x)); }
double pow(double x, double y) noexcept { return y == 0 || x == 1 ? 1 : exp(y * log(x)); }

double expm1(double x) noexcept {
    return x > -0.35 && x < 0.35 ? x + x * x * exp_series<double>(x) : exp(x) - 1;
}

bool arithmetic_is_strict() noexcept {
    // Volatile, so that the processor does the sums and not the compiler.
    const volatile float near_one = 1.0F + 0x1p-12F;
    const volatile float one = 1.0F;
    const volatile float smallest_normal = 0x1p-126F;
    const volatile float subnormal = smallest_normal * 0.5F;
    const bool unfused = near_one * near_one - one == 0x1p-11F;
    const bool gradual = subnormal * 2.0F == smallest_normal;
    const bool nearest = one + 0x1.8p-24F > 1.0F && one + 0x1p-25F == 1.0F;
    return unfused && gradual && nearest;
}

}  // namespace sparcap::math
