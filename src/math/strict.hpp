#pragma once
// Every source file that computes in floating point includes this first. It refuses the builds
// that would change a result's bits, and mends the one that it can.
#include <cfloat>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#error "sparcap needs IEEE arithmetic: compile it without -ffast-math or any of its parts"
#endif

#if defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16
#error "sparcap needs each operation rounded to its own type: on x86, use -msse2 -mfpmath=sse"
#endif

#ifndef SPARCAP_FP_CONTRACT_IS_OFF
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off")
#endif
#endif

#if defined(__GNUC__)
#define SPARCAP_INLINE inline __attribute__((always_inline))
#define SPARCAP_INLINE_LAMBDA __attribute__((always_inline))
#define SPARCAP_NOINLINE __attribute__((noinline))
#define SPARCAP_USUALLY(condition) __builtin_expect(static_cast<bool>(condition), 1)
#define SPARCAP_RARELY(condition) __builtin_expect(static_cast<bool>(condition), 0)
#else
#define SPARCAP_INLINE inline
#define SPARCAP_INLINE_LAMBDA
#define SPARCAP_NOINLINE
#define SPARCAP_USUALLY(condition) (condition)
#define SPARCAP_RARELY(condition) (condition)
#endif
