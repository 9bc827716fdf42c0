#pragma once
#include "assessment.hpp"

namespace sparcap::detail {

/// Fits Gaidai and Xing's curve in each state, and sums the rates.
class MergedAssessment {
public:
    /// Takes the object and its storage; null from an arena without memory.
    static MergedAssessment* make(const LimitWatch& watch, Arena& arena) noexcept;
    /// One slice. Returns true once `results` are complete.
    bool advance(const Monitor& monitor, RiskResults& results) noexcept;

    /// The place of k among the orders counted, or their number if it is not among them.
    static std::uint32_t order_of(const LimitWatch& watch, std::uint32_t k) noexcept;

    struct StateFit {
        double hours = 0.0;
        gaidai_xing::Fit fit;
        float log_peaks_per_hour = 0.0F;

        LogRate log_rate(float lambda) const noexcept;
    };

    const StateFit& state_fit(std::uint32_t state) const noexcept { return fits_[state]; }

private:
    enum class Stage : std::uint8_t { read, start_fit, fit, system, return_levels, done };

    void rate_state(const Monitor& monitor, sparcap_state& state) noexcept;
    void sum_over_states(const Monitor& monitor, RiskResults& results) noexcept;
    bool search_return_levels(const LimitWatch& watch, RiskResults& results) noexcept;

    StateFit* fits_ = nullptr;
    gaidai_xing::Counts counts_;
    gaidai_xing::Fitter fitter_;
    ReturnLevelSearch search_;
    std::uint32_t state_ = 0;
    Stage stage_ = Stage::read;
};

template <>
inline constexpr std::size_t footprint<MergedAssessment> = 7440;

}  // namespace sparcap::detail
