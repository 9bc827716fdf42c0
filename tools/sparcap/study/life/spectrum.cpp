#include "study/life/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

/// The probabilities of an interval, each from the tail that keeps its precision.
double gamma_between(double shape, double low, double high) {
    if (high == infinity) return low > 0.0 ? gamma_q(shape, low) : 1.0;
    return low > shape ? gamma_q(shape, low) - gamma_q(shape, high)
                       : gamma_p(shape, high) - gamma_p(shape, low);
}

double normal_between(double low, double high) {
    return low > 0.0 ? normal_cdf(-low) - normal_cdf(-high) : normal_cdf(high) - normal_cdf(low);
}

/// For the two laws whose moments have no closed form: three Gauss points in each of 64 steps.
double by_quadrature(const RangeLaw& law, double m, double low, double high) {
    const bool normal = law.family == Family::normal;
    const double from = std::max((low - law.first) / law.second, normal ? -8.0 : -4.0);
    const double reach = normal ? 8.0 + std::sqrt(m) : 22.0 + 2.5 * m;
    const double to = std::min((high - law.first) / law.second, std::max(from, 0.0) + reach);
    if (!(from < to)) return 0.0;
    constexpr int steps = 64;
    const double width = (to - from) / steps;
    double sum = 0.0;
    for (int step = 0; step < steps; ++step) {
        for (const int side : {-1, 0, 1}) {
            const double z = from + width * (step + 0.5 + side * std::sqrt(0.15));
            const double log_density =
                normal ? -0.5 * (z * z + std::log(2 * pi)) : -z - std::exp(-z);
            sum += (side == 0 ? 8 : 5) *
                   std::exp(log_density + m * std::log(law.first + law.second * z));
        }
    }
    return sum * width / 18;
}

double uncut_moment(const RangeLaw& law, double m, double low, double high) {
    const double a = law.first, b = law.second;
    switch (law.family) {
        case Family::weibull:
            return std::exp(m * std::log(b) + log_gamma(1 + m / a)) *
                   gamma_between(1 + m / a, std::pow(low / b, a), std::pow(high / b, a));
        case Family::gamma:
            return std::exp(m * std::log(b) + log_gamma(a + m) - log_gamma(a)) *
                   gamma_between(a + m, low / b, high / b);
        case Family::lognormal:
            return std::exp(m * a + 0.5 * m * m * b * b) *
                   normal_between((std::log(low) - a) / b - m * b,
                                  (std::log(high) - a) / b - m * b);
        case Family::uniform:  // Its ends are the cut.
            return (std::pow(high, m + 1) - std::pow(low, m + 1)) / (m + 1);
        default:
            return by_quadrature(law, m, low, high);
    }
}

}  // namespace

double RangeLaw::moment(double m, double low, double high) const {
    low = std::max(low, min);
    high = std::min(high, max);
    if (!(low < high)) return 0.0;
    return uncut_moment(*this, m, low, high) / uncut_moment(*this, 0.0, min, max);
}

RangeSample::RangeSample(const Vector& ranges, const Vector& counts) {
    const double total = sum_of(counts);
    for (const std::size_t i : ascending_order(ranges)) {
        ranges_.push_back(ranges[i]);
        shares_.push_back(counts[i] / total);
    }
}

void RangeSample::prepare(double m) {
    Vector sums{0.0};
    for (std::size_t i = 0; i < size(); ++i) {
        sums.push_back(sums.back() + shares_[i] * std::pow(ranges_[i], m));
    }
    running_sums_.emplace_back(m, std::move(sums));
}

double RangeSample::moment(double m, double low, double high) const {
    const auto place = [&](double range) {
        return std::lower_bound(ranges_.begin(), ranges_.end(), range) - ranges_.begin();
    };
    const auto first = place(low), last = std::max(first, place(high));
    for (const auto& [slope, sums] : running_sums_) {
        if (slope == m) return sums[last] - sums[first];
    }
    double sum = 0.0;
    for (auto i = first; i < last; ++i) sum += shares_[i] * std::pow(ranges_[i], m);
    return sum;
}

}  // namespace sparcap::tool::study
