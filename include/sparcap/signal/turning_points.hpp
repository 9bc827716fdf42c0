#pragma once
#include <cstdint>
#include <limits>

#include "sparcap/status.hpp"
#include "sparcap/store/access.hpp"

namespace sparcap {
namespace detail {
struct Intake;
}

/// Finds the peaks and valleys of one signal. A plateau is one point.
/// Constant time; not thread-safe.
class TurningPoints {
public:
    enum class Kind : std::uint8_t { none, first, peak, valley };

    struct Turn {
        Kind kind = Kind::none;
        float value = 0.0F;
    };

    /// The reversals that the record would still have if it ended now.
    struct Open {
        float points[2] = {};
        std::uint32_t count = 0;
    };

    /// Clears all state. A turn is confirmed once the signal has come back by more than
    /// `hysteresis`. Returns bad_argument, changing nothing, unless that is finite and >= 0.
    [[nodiscard]] Status init(float hysteresis) noexcept;

    /// Returns the earlier extreme that this sample confirms, if any. The first sample is returned
    /// at once, since it counts as a reversal. Samples must be finite: Screen sees to that.
    [[nodiscard]] Turn push(float sample) noexcept;

    Open open() const noexcept;
    /// The extremes of all samples so far; NaN before the first.
    float min() const noexcept;
    float max() const noexcept;

private:
    friend struct detail::Access;
    friend struct detail::Intake;
    friend class FatigueCounter;
    static constexpr float undecided = std::numeric_limits<float>::quiet_NaN();

    inline Turn push_inline(float sample) noexcept;
    Turn push_undecided(float sample) noexcept;
    bool decided() const noexcept { return direction_ > 0.0F || direction_ < 0.0F; }

    // For vector builds.
    static constexpr std::uint32_t longest_block = 2048;
    /// A block's ends and local extremes, which is all of it that can matter.
    struct Outline {
        float* points = nullptr;  // Null if a sample is NaN.
        std::uint32_t count = 0;
        float least = 0.0F;
        float most = 0.0F;
    };
    /// `room` holds `count` values and three vectors.
    static Outline outline_of(const float* samples, std::uint32_t count, float* room) noexcept;
    /// Pushes the points, and replaces them with the turns that they confirm.
    void keep_turns(Outline& outline) noexcept;

    float hysteresis_ = 0.0F;
    float direction_ = undecided;  // +1 rising, -1 falling.
    float extreme_ = undecided;    // The next turn so far; the first sample while undecided.
    float last_ = undecided;
    float min_ = undecided;  // These two may leave out extreme_.
    float max_ = undecided;
};

}  // namespace sparcap
