#pragma once
#include "assessment.hpp"

namespace sparcap::detail {

/// Fits a tail to each limit in each state, and sums them. See docs/extremes.md.
class PerChannelAssessment {
public:
    /// Takes the object and its storage; null from an arena without memory.
    static PerChannelAssessment* make(const LimitWatch& watch, Arena& arena) noexcept;
    /// One slice. Returns true once `results` are complete.
    bool advance(const Monitor& monitor, RiskResults& results) noexcept;

    /// One limit in one state.
    struct Cell {
        sparcap_band rate = no_band;
        Tail tail;
        Basis basis = Basis::too_few_events;
        float own_share = 1.0F;  // Of its exceedances, those that no likelier limit shares.
    };

    /// When a limit's highest events happened, in the state at hand.
    struct Moments {
        std::uint32_t count = 0;
        std::uint32_t steps[EventHistory::highest_kept] = {};
    };

    Cell& cell(std::uint32_t state, std::uint32_t limit) const noexcept {
        return cells_[state * limit_count_ + limit];
    }

private:
    enum class Stage : std::uint8_t {
        read,
        start_fit,
        fit,
        overlap,
        long_term,
        return_levels,
        system,
        done
    };

    void rate_cell(const Monitor& monitor, RiskResults& results) noexcept;
    void find_overlap(const LimitWatch& watch) noexcept;
    void add_to_state(sparcap_state& state) noexcept;
    void sum_over_states(const Monitor& monitor, RiskResults& results) noexcept;
    bool search_return_levels(const LimitWatch& watch, RiskResults& results) noexcept;
    void conclude(const Monitor& monitor, RiskResults& results) const noexcept;
    /// Moves on to the next limit, or else to the first. Returns false in that case.
    bool next_limit() noexcept;

    Cell* cells_ = nullptr;
    Moments* moments_ = nullptr;
    sparcap_band union_{};
    LimitRecord record_;
    TailFitter fitter_;
    ReturnLevelSearch search_;
    std::uint32_t limit_count_ = 0;
    std::uint32_t state_ = 0;
    std::uint32_t limit_ = 0;
    Stage stage_ = Stage::read;
};

template <>
inline constexpr std::size_t footprint<PerChannelAssessment> = 1896;

}  // namespace sparcap::detail
