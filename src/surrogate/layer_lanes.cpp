// One row through a network in vectors. Each lane does the scalar code's operations in its order.
#include "../math/lanes.hpp"

#if SPARCAP_HAS_LANES
#define SPARCAP_EVALUATOR SPARCAP_VECTOR
#include "evaluate.hpp"

namespace sparcap::detail {
namespace {

using model_format::group;

/// Every processor that has lanes is little-endian.
SPARCAP_VECTOR SPARCAP_INLINE lanes::Floats load(Words from) noexcept {
    lanes::Floats values;
    std::memcpy(&values, from.bytes(), sizeof values);
    return values;
}

template <std::uint32_t Groups>
SPARCAP_VECTOR SPARCAP_INLINE void some_groups(Words w, const float* x, std::size_t count,
                                               float* neurons) noexcept {
    constexpr std::size_t vectors = Groups * group / lanes::width;
    const auto place = [stride = group * (count + 1)](std::size_t vector) {
        return vector * lanes::width / group * stride + vector * lanes::width % group;
    };
    lanes::Floats sums[vectors];
    SPARCAP_UNROLL
    for (std::size_t v = 0; v < vectors; ++v) sums[v] = load(w + place(v));
    SPARCAP_UNROLL
    for (std::size_t i = 0; i < count; ++i) {
        w += group;
        SPARCAP_UNROLL
        for (std::size_t v = 0; v < vectors; ++v) sums[v] += load(w + place(v)) * x[i];
    }
    SPARCAP_UNROLL
    for (std::size_t v = 0; v < vectors; ++v) {
        lanes::store(neurons + v * lanes::width,
                     Evaluator<lanes::Floats, lanes::Words>::activation(sums[v]));
    }
}

}  // namespace

SPARCAP_VECTOR void layer_across_lanes(Words weights, const float* x, std::uint32_t count,
                                       float* neurons, std::uint32_t width) noexcept {
    // Four groups at once hide the latency of an addition.
    std::size_t done = 0;
    for (; done + 4 * group <= width; done += 4 * group) {
        some_groups<4>(weights + done * (count + 1), x, count, neurons + done);
    }
    for (; done < width; done += group) {
        some_groups<1>(weights + done * (count + 1), x, count, neurons + done);
    }
}

}  // namespace sparcap::detail
#endif
