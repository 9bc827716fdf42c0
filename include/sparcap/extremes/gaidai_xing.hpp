#pragma once
#include <cstdint>

#include "sparcap/extremes/risk.hpp"
#include "sparcap/signal/turning_points.hpp"

/// The estimator of Gaidai, Xu, Yakimov and Wang (J. Mar. Sci. Eng. 2023, 11, 1237), as published.
/// Its fit follows whichever channel is highest in the data: see docs/extremes.md before using it.
/// Nothing here is thread-safe.
namespace sparcap::gaidai_xing {

/// Level i is lambda = i / levels, where lambda is 0 at a channel's reference and 1 at its limit.
constexpr std::uint32_t levels = 256;
constexpr std::uint32_t most_k = 64;

/// The conditional exceedances of one order k, at every level.
class Counts {
public:
    /// Of the merged peaks whose k - 1 predecessors did not exceed a level, how many did.
    struct Level {
        std::uint64_t exceedances = 0;
        std::uint64_t trials = 0;
    };

    /// Returns level `index` given the one below it; start from Level{} at index 0.
    Level next(Level below, std::uint32_t index) const noexcept {
        return {below.exceedances + exceedance_steps_[index], below.trials + trial_steps_[index]};
    }

    std::uint64_t peaks() const noexcept { return peaks_; }
    /// The time steps in which every channel was valid.
    std::uint64_t steps() const noexcept { return steps_; }
    void add(const Counts& other) noexcept;

private:
    friend struct detail::Access;
    friend class Counter;
    std::uint64_t peaks_ = 0;
    std::uint64_t steps_ = 0;
    // Differences between neighbouring levels, modulo 2^64: a peak then touches three numbers.
    std::uint64_t exceedance_steps_[levels + 2] = {};
    std::uint64_t trial_steps_[levels + 2] = {};
};

/// One limit of one channel.
class Face {
public:
    /// `source` indexes the values given to Counter::push. A limit below the reference is a lower
    /// limit. Returns bad_argument if they are equal, or anything is not finite.
    [[nodiscard]] Status init(std::uint32_t source, float limit, float reference = 0.0F,
                              float hysteresis = 0.0F) noexcept;

private:
    friend struct detail::Access;
    friend class Counter;
    std::uint32_t source_ = 0;
    float reference_ = 0.0F;
    float span_ = 1.0F;
    float hysteresis_ = 0.0F;
    TurningPoints turns_;
};

/// Scales the channels, merges their maxima and counts them.
class Counter {
public:
    static constexpr std::uint32_t most_orders = 8;

    /// `faces` must outlive this. `orders` are the values of k to count: rising, from 1 to most_k.
    [[nodiscard]] Status init(Face* faces, std::uint32_t face_count, const std::uint32_t* orders,
                              std::uint32_t order_count) noexcept;

    /// One time step, into one Counts for each order. A value that is not finite makes it a gap.
    /// Time grows with the faces and the largest k.
    void push(const float* values, Counts* counts) noexcept;
    /// Forgets the peaks so far, which the next ones do not follow.
    void gap() noexcept;

    /// The share of the highest merged peaks that came from a face; NaN with no peaks.
    float share(std::uint32_t face) const noexcept;
    std::uint32_t order_count() const noexcept { return order_count_; }
    std::uint32_t order(std::uint32_t nth) const noexcept { return orders_[nth]; }

private:
    friend struct detail::Access;
    static constexpr std::uint32_t highest_kept = 32;

    struct Peak {
        float lambda = 0.0F;
        std::uint32_t face = 0;
    };

    void count(Peak peak, Counts* counts) noexcept;
    void keep_if_high(Peak peak) noexcept;

    Face* faces_ = nullptr;
    std::uint32_t face_count_ = 0;
    std::uint32_t order_count_ = 0;
    std::uint32_t orders_[most_orders] = {};
    std::uint32_t remembered_ = 0;
    std::uint32_t highest_count_ = 0;
    std::uint16_t recent_[most_k] = {};  // The latest peaks' levels, newest first.
    Peak highest_[highest_kept] = {};
};

/// p_k(lambda) = exp(d - (a lambda + b)^c) above a cut-on.
struct Curve {
    float cut_on = 0.0F;
    float log_p_at_cut_on = 0.0F;
    float amplitude = 0.0F;        ///< (a cut_on + b)^c
    float origin_distance = 1.0F;  ///< cut_on + b / a
    float c = 1.0F;

    /// Constant below the cut-on.
    float log_p(float lambda) const noexcept;
    float a() const noexcept;
    float b() const noexcept;
    float d() const noexcept;
};

struct Fit {
    Basis basis = Basis::too_few_events;  ///< fitted, too_few_events or no_scatter.
    std::uint32_t doubts = 0;             ///< few_events.
    Curve estimate;
    Curve low;  ///< Through the edges of the empirical 95 % band, centred on the estimate.
    Curve high;
};

/// Fits the curves by weighted least squares, in slices.
class Fitter {
public:
    /// The first slice. A negative `cut_on` chooses the level at which the exceedances have fallen
    /// to 60 % of their peak, or a lower one if that leaves too few. The counts are not needed
    /// afterwards.
    void start(const Counts& counts, float cut_on = -1.0F) noexcept;
    /// One more slice, of at most 400 logarithms or exponentials. True once fit() is ready.
    bool advance() noexcept;
    const Fit& fit() const noexcept { return fit_; }

private:
    /// Of more levels, every second is fitted: neighbours share nearly all their exceedances.
    static constexpr std::uint32_t most_points = levels / 2 + 1;

    /// A golden-section search that is told one value at a time.
    struct Search {
        float low, high, best, best_value;
        std::uint32_t trials;
        void start(float from, float to) noexcept;
        float next() const noexcept;
        void tell(float value) noexcept;
    };

    struct Point {
        float excess;  // Lambda less the cut-on.
        float half_width, weight, target, log_base, basis;
    };

    /// For a range-for.
    Point* begin() noexcept { return points_; }
    Point* end() noexcept { return points_ + point_count_; }
    void start_curve() noexcept;
    float try_curve(Curve& curve) noexcept;

    Fit fit_;
    std::uint32_t curves_done_ = 3;
    std::uint32_t point_count_ = 0;
    Search origin_{};
    Search exponent_{};
    float least_error_ = 0.0F;
    Point points_[most_points] = {};
};

}  // namespace sparcap::gaidai_xing
