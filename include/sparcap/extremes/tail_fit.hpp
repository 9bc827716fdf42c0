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
/// exp(-a ((1 + (level - cut_on) / scale)^c - 1)). See docs/extremes.md.
class Tail {
public:
    /// fitted, too_few_events or no_scatter. The rest has meaning only if fitted.
    Basis basis() const noexcept { return basis_; }
    /// few_events, trend, outlier and poor_fit.
    std::uint32_t doubts() const noexcept { return doubts_; }
    float cut_on() const noexcept { return cut_on_; }
    float scale() const noexcept { return scale_; }

    /// How often events exceed `level`. At and below the cut-on, the rate of all events.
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
    float events_ = 0.0F;  // Above the cut-on.
    float log_rate_at_cut_on_ = 0.0F;
    float log_rate_of_all_ = 0.0F;
    Shape shapes_[3];  // At the best c, and at the ends of its 95 % band.
};

/// Fits a Tail in slices, with no iteration and no starting values. Not thread-safe.
class TailFitter {
public:
    static constexpr std::uint32_t least_events = 12;

    /// The first slice. `hours` is the time observed and `window_s` the declustering time.
    /// The history is not needed afterwards.
    void start(const EventHistory& history, float hours, float window_s) noexcept;
    /// One more slice, of at most 700 exponentials. Returns true once tail() is ready.
    bool advance() noexcept;
    const Tail& tail() const noexcept { return tail_; }

private:
    static constexpr std::uint32_t shapes = 24;

    bool gather(const EventHistory& history, float hours, float window_s) noexcept;
    float best_log_a(float c) const noexcept;
    void conclude() noexcept;
    bool fits_poorly() const noexcept;

    Tail tail_;
    std::uint32_t cells_ = 0;
    std::uint32_t shapes_tried_ = shapes + 1;
    float weighted_logs_ = 0.0F;
    float logs_[EventHistory::most_cells] = {};  // ln(1 + excess / scale), from the highest down.
    float weights_[EventHistory::most_cells] = {};
    float log_posterior_[shapes] = {};
};

}  // namespace sparcap
