#pragma once
#include <cstdint>

#include "sparcap/status.hpp"
#include "sparcap/store/access.hpp"

namespace sparcap {
namespace detail {
struct Intake;
}

/// Keeps bad samples out of the sums, and counts them. Constant time; not thread-safe.
class Screen {
public:
    /// No sample beyond this is ever accepted, so that no range overflows.
    static constexpr float largest = 1e37F;

    struct Settings {
        float low = -largest;  ///< The plausible values, ends included.
        float high = largest;
        /// A value is stuck from this many repeats on; 0 for never.
        std::uint32_t stuck_after = 0;
        /// Whether stuck samples are rejected, or only counted. A parked turbine and a simulation
        /// both have signals that are truly constant.
        bool drop_stuck = false;
    };

    struct Counters {
        std::uint64_t not_finite = 0;
        std::uint64_t implausible = 0;
        std::uint64_t stuck = 0;
    };

    /// Clears all state. Returns bad_argument, changing nothing, unless low < high.
    [[nodiscard]] Status init(const Settings& settings) noexcept;

    [[nodiscard]] bool accept(float sample) noexcept;

    /// True unless the latest sample was accepted and is not stuck.
    bool stale() const noexcept;
    const Counters& counters() const noexcept { return counters_; }
    /// How many samples accept() has refused.
    std::uint64_t rejected() const noexcept;

private:
    friend struct detail::Access;
    friend struct detail::Intake;
    friend class FatigueCounter;
    inline bool accept_inline(float sample) noexcept;
    bool accept_unusual(float sample) noexcept;
    bool is_stuck(std::uint64_t repeats) const noexcept;
    /// Accepts, at once, samples that lie in [least, most] if none of them can be stuck.
    bool accept_all(const float* samples, std::uint32_t count, float least, float most) noexcept;

    Settings settings_;
    float last_ = 2 * largest;  // Beyond `largest` when the latest sample was refused.
    std::uint32_t repeats_ = 0;
    Counters counters_;
};

}  // namespace sparcap
