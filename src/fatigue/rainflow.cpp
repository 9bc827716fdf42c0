#include "../math/strict.hpp"

#include "sparcap/fatigue/rainflow.hpp"

#include <algorithm>

namespace sparcap {

Cycle RainflowStack::make_room(float point) noexcept {
    const float oldest = points_[0];
    const float second = points_[1];
    // A first range that the next one covers can never close, so retiring it is exact.
    if (oldest > second ? points_[2] >= oldest : points_[2] <= oldest) {
        std::copy(points_ + 1, points_ + size_, points_);
        points_[size_ - 1] = point;
        return {oldest, second, false};
    }
    // Otherwise the ranges shrink all the way, and the newest is the smallest. Retiring the oldest
    // here would lose the large stop-start cycle around a ring-down.
    ++forced_closures_;
    return {points_[--size_], point, true};
}

bool RainflowStack::has_room_for(const float* points, std::uint32_t count,
                                 std::uint32_t spare) const noexcept {
    if (std::uint64_t{size_} + count + spare <= capacity_) return true;
    constexpr std::uint32_t longest_trial = 256;
    if (capacity_ > longest_trial || size_ + spare >= capacity_) return false;

    float copy[longest_trial];
    std::copy_n(points_, size_, copy);
    RainflowStack trial = *this;
    trial.points_ = copy;
    for (std::uint32_t i = 0; i < count; ++i) {
        trial.push(points[i], [](const Cycle&) {});
        if (trial.size_ + spare >= capacity_) return false;
    }
    return true;
}

}  // namespace sparcap
