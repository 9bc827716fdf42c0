#include "study/life/lifetime.hpp"

#include <algorithm>
#include <cmath>

#include "study/distribution.hpp"
#include "study/special.hpp"

namespace sparcap::tool::study {

Lifetime::Lifetime(const Vector& log_years, const Vector& scores) {
    for (std::size_t i = 0; i < scores.size(); ++i) {
        const bool later = log_years_.empty() || log_years[i] > log_years_.back();
        if (!later || !std::isfinite(scores[i] + log_years[i])) continue;
        log_years_.push_back(log_years[i]);
        scores_.push_back(scores_.empty() ? scores[i] : std::max(scores[i], scores_.back()));
    }
    if (scores_.size() < 2) {
        scores_.clear();
        return;
    }
    const auto width = [&](std::size_t i) { return log_years_[i + 1] - log_years_[i]; };
    const auto chord = [&](std::size_t i) { return (scores_[i + 1] - scores_[i]) / width(i); };
    slopes_.push_back(chord(0));
    for (std::size_t i = 1; i + 1 < scores_.size(); ++i) {
        // The slope of the parabola through three points, held to what keeps both pieces rising.
        const double before = chord(i - 1), after = chord(i);
        const double slope = (before * width(i) + after * width(i - 1)) / (width(i - 1) + width(i));
        slopes_.push_back(std::min({slope, 3 * before, 3 * after}));
    }
    slopes_.push_back(chord(scores_.size() - 2));
}

Lifetime::Score Lifetime::score_at(double log_years) const {
    if (scores_.empty() || !(log_years > -infinity)) return {-infinity, 0.0};
    const auto next = static_cast<std::size_t>(
        std::upper_bound(log_years_.begin(), log_years_.end(), log_years) - log_years_.begin());
    if (next == 0 || next == scores_.size()) {
        const std::size_t end = next == 0 ? 0 : next - 1;
        const double rise = slopes_[end] > 0.0 ? slopes_[end] * (log_years - log_years_[end]) : 0.0;
        return {scores_[end] + rise, slopes_[end]};
    }
    const std::size_t i = next - 1;
    const double width = log_years_[next] - log_years_[i];
    const double chord = (scores_[next] - scores_[i]) / width;
    const double square = 3 * chord - 2 * slopes_[i] - slopes_[next];
    const double cube = slopes_[i] + slopes_[next] - 2 * chord;
    const double t = (log_years - log_years_[i]) / width;
    return {scores_[i] + width * t * (slopes_[i] + t * (square + t * cube)),
            slopes_[i] + t * (2 * square + 3 * t * cube)};
}

double Lifetime::beta(double years) const { return -score_at(std::log(years)).value; }
double Lifetime::cdf(double years) const { return normal_cdf(-beta(years)); }
double Lifetime::survival(double years) const { return normal_cdf(beta(years)); }

double Lifetime::density(double years) const {
    if (!(years > 0.0)) return 0.0;
    const auto [z, slope] = score_at(std::log(years));
    return std::exp(-0.5 * z * z) / std::sqrt(2 * pi) * std::max(slope, 0.0) / years;
}

double Lifetime::quantile(double p) const {
    const double z = normal_quantile(p);
    if (scores_.empty()) return infinity;
    if (z <= scores_.front() || z >= scores_.back()) {
        const std::size_t end = z <= scores_.front() ? 0 : scores_.size() - 1;
        return std::exp(log_years_[end] +
                        (z == scores_[end] ? 0.0 : (z - scores_[end]) / slopes_[end]));
    }
    const auto next = std::lower_bound(scores_.begin(), scores_.end(), z) - scores_.begin();
    double low = log_years_[next - 1], high = log_years_[next];
    for (int halving = 0; halving < 48; ++halving) {
        const double middle = 0.5 * (low + high);
        (score_at(middle).value < z ? low : high) = middle;
    }
    return std::exp(high);
}

}  // namespace sparcap::tool::study
