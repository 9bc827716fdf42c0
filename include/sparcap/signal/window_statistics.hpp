#pragma once
#include <cstdint>

#include "sparcap/store/access.hpp"

namespace sparcap {

/// The statistics of one window of a signal; assign a new object to start the next. Accurate
/// however large the mean is beside the scatter, for a scatter from 1e-18 to 1e15. Constant time;
/// not thread-safe.
class WindowStatistics {
public:
    /// NaN is left out.
    void push(float sample) noexcept;

    std::uint32_t count() const noexcept { return count_; }
    /// These are NaN for an empty window. The standard deviation divides by count().
    float mean() const noexcept;
    float sd() const noexcept;
    float min() const noexcept;
    float max() const noexcept;

private:
    friend struct detail::Access;
    // Sums of the differences from the first sample. A run of them is summed in float, which a
    // small processor has in hardware, and then added to the doubles.
    double sum_ = 0.0;
    double squares_ = 0.0;
    float run_sum_ = 0.0F;
    float run_squares_ = 0.0F;
    float first_ = 0.0F;
    float min_ = 0.0F;
    float max_ = 0.0F;
    std::uint32_t count_ = 0;
};

}  // namespace sparcap
