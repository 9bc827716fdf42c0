#pragma once
/// Elementary functions that give the same bits on every target, which a C library's do not.
/// They take constant time and may be called from any thread. Errors are in units in the last
/// place (ulp) of a normal result; overflow gives infinity, and a bad argument NaN.
namespace sparcap::math {

/// Within 1.5 ulp.
float exp(float x) noexcept;
double exp(double x) noexcept;

/// The natural logarithm, within 1.5 ulp; -infinity at 0.
float log(float x) noexcept;
double log(double x) noexcept;

/// For x >= 0, within 2 + 3 |y ln x| ulp.
float pow(float x, float y) noexcept;
double pow(double x, double y) noexcept;

/// Within 1 ulp.
float sqrt(float x) noexcept;
double sqrt(double x) noexcept;

/// exp(x) - 1, within 4 ulp however small x is.
double expm1(double x) noexcept;

/// False where the compiler fused or widened operations, or the processor is set to flush
/// subnormal numbers or to round other than to nearest. Results then differ from other targets'.
bool arithmetic_is_strict() noexcept;

}  // namespace sparcap::math
