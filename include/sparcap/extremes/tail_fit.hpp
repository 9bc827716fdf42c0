#pragma once
#include <cstdint>

#include "sparcap/extremes/events.hpp"
#include "sparcap/extremes/risk.hpp"

namespace sparcap {

/// Natural logarithms of a rate per hour and of its band: they do not underflow.
struct LogRate {
    float estimate;
    float low;
    float high;
};

/// The fitted tail of one EventHistory: above the cut-on, the rate of events falls as
/// exp(-a ((1 + (level - cut_on) / scale)^c - 1)), with a bend beyond the data.
/// See docs/extremes.md.
class Tail {
public:
    /// fitted, too_few_events or no_scatter. The rest has meaning only if fitted.
    Basis basis() const noexcept { return basis_; }
    /// few_events, trend, outlier and poor_fit.
    std::uint32_t doubts() const noexcept { return doubts_; }
    float cut_on() const noexcept { return cut_on_; }
    float scale() const noexcept { return scale_; }

    /// How often events exceed `level`, in constant time. At and below the cut-on, the rate of all
    /// events.
    LogRate log_rate(float level) const noexcept;

private:
    friend class TailFitter;
    struct Shape {
        float log_a = 0.0F;
        float c = 0.0F;
    };

    Basis basis_ = Basis::too_few_events;
    std::uint32_t doubts_ = 0;
    float cut_on_ = 0.0F;
    float scale_ = 0.0F;
    float events_ = 0.0F;         // Above the cut-on.
    float log_fall_seen_ = 0.0F;  // Where one of them is expected.
    float bend_ = 0.0F;
    float log_rate_at_cut_on_ = 0.0F;
    float log_rate_of_all_ = 0.0F;
    Shape shapes_[3];  // At the best c, and at the ends of its 95 % band.
};

/// Fits a Tail in at most 33 slices, raising the cut-on until it fits. Not thread-safe.
class TailFitter {
public:
    static constexpr std::uint32_t least_events = 12;

    /// The first slice. `hours` is the time observed. The history must stay as it is until the fit
    /// is done.
    void start(const EventHistory& history, float hours) noexcept;
    /// One more slice, of at most 1,000 elementary functions. Returns true once tail() is ready.
    bool advance() noexcept;
    const Tail& tail() const noexcept { return tail_; }

private:
    static constexpr std::uint32_t shapes = 42;

    struct Point {
        float count;
        float log;  // ln(1 + excess / scale)
    };

    void gather() noexcept;
    float best_log_a(float c) const noexcept;
    void choose_shape() noexcept;
    float misfit() const noexcept;
    void accept_or_retry() noexcept;

    const EventHistory* history_ = nullptr;  // Null once done.
    Tail tail_;
    float hours_ = 0.0F;
    float wanted_ = 0.0F;  // Events above the cut-on.
    float sum_of_logs_ = 0.0F;
    std::uint32_t cells_ = 0;
    std::uint32_t shapes_tried_ = 0;
    Point points_[EventHistory::most_cells] = {};  // From the highest down.
    float log_posterior_[shapes] = {};
};

}  // namespace sparcap
