#pragma once

namespace sparcap::tool {

#if defined(__x86_64__)
template <typename Loop>
__attribute__((target("avx2"), flatten)) void run_with_avx2(const Loop& loop) {
    loop();
}
#endif

/// Runs `loop` compiled for AVX2 where the processor has it. Nothing is fused or reordered, so the
/// result is the same either way.
template <typename Loop>
void with_wide_vectors(const Loop& loop) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) return run_with_avx2(loop);
#endif
    loop();
}

}  // namespace sparcap::tool
