#include "../math/lanes.hpp"

#if SPARCAP_HAS_LANES
#include <algorithm>

#include "turning_points_inline.hpp"

namespace sparcap {
namespace {

namespace lanes = detail::lanes;

using lanes::Floats;
using lanes::Ints;
using lanes::span;

/// What carries over from one span of samples to the next.
struct Scan {
    std::uint64_t was_rising = 0;
    Ints has_nan{};
};

/// Bit i is set where the direction changes at samples[i]. It reads samples[0..span].
SPARCAP_VECTOR SPARCAP_INLINE std::uint64_t turns_in(const float* samples, Scan& scan) noexcept {
    std::uint64_t up = 0;
    std::uint64_t flat = 0;
#pragma GCC unroll 4
    for (std::uint32_t i = 0; i < span; i += 4 * lanes::width) {
        Ints ups[4];
        Ints flats[4];
#pragma GCC unroll 4
        for (std::uint32_t k = 0; k < 4; ++k) {
            const Floats here = lanes::load(samples + i + k * lanes::width);
            const Floats next = lanes::load(samples + i + k * lanes::width + 1);
            ups[k] = next > here;
            flats[k] = next == here;
            scan.has_nan |= lanes::is_nan(here);
        }
        up |= std::uint64_t{lanes::mask_of(ups)} << i;
        flat |= std::uint64_t{lanes::mask_of(flats)} << i;
    }
    // A plateau keeps the direction before it: the addition's carry runs along it.
    const std::uint64_t rising = up | (flat & ~(flat + ((up << 1 | scan.was_rising) & flat)));
    const std::uint64_t changes = rising ^ (rising << 1 | scan.was_rising);
    scan.was_rising = rising >> (span - 1);
    return changes;
}

/// Returns the end of the turns, or null if a sample is NaN.
SPARCAP_VECTOR float* append_turns(const float* samples, std::uint32_t count, std::uint64_t* masks,
                                   float* turns) noexcept {
    // The last span is filled up with the last sample, which adds no turn.
    const std::uint32_t whole = (count - 1) / span;
    float last_span[span + lanes::width];
    for (std::uint32_t i = 0; i <= span; i += lanes::width) {
        lanes::store(last_span + i, lanes::splat(samples[count - 1]));
    }
    std::copy(samples + whole * span, samples + count, last_span);

    // Two loops, so that the stores need not wait for the long chain that makes each mask.
    Scan scan;
    for (std::uint32_t i = 0; i < whole; ++i) masks[i] = turns_in(samples + i * span, scan);
    const std::uint64_t last_mask = turns_in(last_span, scan);
    if (lanes::mask_of(scan.has_nan) != 0) return nullptr;
    for (std::uint32_t i = 0; i < whole; ++i) {
        turns = lanes::append_span(turns, samples + i * span, masks[i]);
    }
    return lanes::append_span(turns, last_span, last_mask);
}

/// `values` are followed by a vector of copies of one of them.
SPARCAP_VECTOR void find_bounds(const float* values, std::uint32_t count, float& least,
                                float& most) noexcept {
    Floats low = lanes::load(values);
    Floats high = low;
    for (std::uint32_t i = lanes::width; i < count; i += lanes::width) {
        low = lanes::min(low, lanes::load(values + i));
        high = lanes::max(high, lanes::load(values + i));
    }
    least = lanes::least_of(low);
    most = lanes::most_of(high);
}

}  // namespace

TurningPoints::Outline TurningPoints::outline_of(const float* samples, std::uint32_t count,
                                                 float* room) noexcept {
    Outline outline{room + 1};
    outline.points[0] = samples[0];
    std::uint64_t masks[longest_block / span];
    float* const last = append_turns(samples, count, masks, outline.points + 1);
    if (last == nullptr) return {};
    std::fill_n(last, lanes::width + 1, samples[count - 1]);
    outline.count = static_cast<std::uint32_t>(last + 1 - outline.points);
    find_bounds(outline.points, outline.count, outline.least, outline.most);
    return outline;
}

void TurningPoints::keep_turns(Outline& outline) noexcept {
    // The first two points may be no turns, and may be equal. Without hysteresis, all from the
    // third up to the last are.
    constexpr std::uint32_t doubtful = 3;
    float* const points = outline.points;
    const bool all_turn = hysteresis_ == 0.0F && outline.count > doubtful;
    float* end = points - 1;
    for (std::uint32_t i = 0; i < (all_turn ? doubtful : outline.count); ++i) {
        const Turn turn = push_inline(points[i]);
        if (turn.kind != Kind::none) *end++ = turn.value;
    }
    outline.points = points - 1;
    if (all_turn) {
        float* const last = points + outline.count - 1;
        outline.points = std::copy_backward(points - 1, end, points + doubtful - 1);
        end = last;
        direction_ = *last > last[-1] ? 1.0F : -1.0F;
        extreme_ = last_ = *last;
        min_ = std::min(min_, outline.least);
        max_ = std::max(max_, outline.most);
    }
    outline.count = static_cast<std::uint32_t>(end - outline.points);
}

}  // namespace sparcap
#endif
