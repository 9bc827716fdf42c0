#include "../math/lanes.hpp"

#if SPARCAP_HAS_LANES
#include <algorithm>

#include "turning_points_inline.hpp"

namespace sparcap {
namespace {

namespace lanes = detail::lanes;

constexpr std::uint32_t span = 64;  // The steps between samples that one bit mask holds.

/// Appends those of samples[0..span) at which the direction changes. It reads one sample more.
SPARCAP_VECTOR SPARCAP_INLINE float* append_turns(const float* samples, std::uint64_t& was_rising,
                                                  float* turns) noexcept {
    std::uint64_t up = 0;
    std::uint64_t flat = 0;
#pragma GCC unroll 16
    for (std::uint32_t i = 0; i < span; i += lanes::width) {
        const lanes::Floats here = lanes::load(samples + i);
        const lanes::Floats next = lanes::load(samples + i + 1);
        up |= std::uint64_t{lanes::mask_of(next > here)} << i;
        flat |= std::uint64_t{lanes::mask_of(next == here)} << i;
    }
    // A plateau keeps the direction before it: the addition's carry runs along it.
    const std::uint64_t rising = up | (flat & ~(flat + ((up << 1 | was_rising) & flat)));
    const std::uint64_t changes = rising ^ (rising << 1 | was_rising);
    was_rising = rising >> (span - 1);
#pragma GCC unroll 16
    for (std::uint32_t i = 0; i < span; i += lanes::width) {
        turns = lanes::append(turns, lanes::load(samples + i), changes >> i & lanes::all);
    }
    return turns;
}

SPARCAP_VECTOR float* append_all_turns(const float* samples, std::uint32_t count, bool& rising,
                                       float* turns) noexcept {
    std::uint64_t was_rising = rising ? 1 : 0;
    std::uint32_t done = 0;
    for (; done + span < count; done += span) {
        turns = append_turns(samples + done, was_rising, turns);
    }
    // Repeating the last sample adds no turn.
    float padded[span + 1];
    std::fill(std::copy(samples + done, samples + count, padded), padded + span + 1,
              samples[count - 1]);
    turns = append_turns(padded, was_rising, turns);
    rising = was_rising != 0;
    return turns;
}

}  // namespace

std::uint32_t TurningPoints::push_block(const float* samples, std::uint32_t count, float least,
                                        float most, float* turns) noexcept {
    float* end = turns;
    const auto push_one = [&](float sample) {
        const Turn turn = push_inline(sample);
        if (turn.kind != Kind::none) *end++ = turn.value;
    };
    // Only the local extremes can matter.
    push_one(samples[0]);
    bool rising = direction_ > 0.0F;
    const float* const extremes = end;
    float* const extremes_end = append_all_turns(samples, count, rising, end);

    if (hysteresis_ == 0.0F && decided()) {
        end = extremes_end;
        direction_ = rising ? 1.0F : -1.0F;
        extreme_ = last_ = samples[count - 1];
        min_ = std::min(min_, least);
        max_ = std::max(max_, most);
    } else {
        std::for_each(extremes, static_cast<const float*>(extremes_end), push_one);
        push_one(samples[count - 1]);
    }
    return static_cast<std::uint32_t>(end - turns);
}

}  // namespace sparcap
#endif
