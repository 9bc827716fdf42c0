#include "report/plot/scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/markup.hpp"
#include "report/plot/svg.hpp"

namespace sparcap::tool::plot {
namespace {

constexpr double largest = 1e306;  // So that no span overflows.

std::string with_minus(std::string number) {
    return number.front() == '-' ? number.replace(0, 1, "−") : number;
}

int decade_of(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

/// The least of 1, 2, 5, 10, 20 and so on that is no less than `step`.
double round_step(double step) {
    const double unit = std::pow(10.0, decade_of(step));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (factor * unit >= step * (1.0 - 1e-9)) return factor * unit;
    }
    return 10.0 * unit;
}

std::vector<Tick> linear_ticks(double low, double high, double count) {
    const double step = round_step((high - low) / count);
    const int top = decade_of(std::max(std::fabs(low), std::fabs(high)));
    const int power = top >= 6 || top < -3 ? top : 0;
    const int decimals = std::max(0, power - decade_of(step));
    std::vector<Tick> ticks;
    const double first = std::ceil(low / step - 1e-6);
    for (int i = 0; i <= count + 1.0 && first + i <= high / step + 1e-6; ++i) {
        const double value = (first + i) * step;
        const std::string text =
            with_minus(fmt::format("{:.{}f}", value / std::pow(10.0, power), decimals));
        if (value == 0.0) {
            ticks.push_back({0.0, "0", ""});
        } else if (power == 0) {
            ticks.push_back({value, text, ""});
        } else {
            ticks.push_back({value, text + "×10", with_minus(std::to_string(power))});
        }
    }
    return ticks;
}

std::vector<Tick> log_ticks(double low, double high, double count) {
    const double span = high - low;
    if (span < 0.9) return linear_ticks(std::pow(10.0, low), std::pow(10.0, high), count);
    const int stride = static_cast<int>(round_step(std::max(1.0, span / (1.5 * count))));
    const bool plain = low > -3.5 && high < 4.5;
    std::vector<Tick> ticks;
    for (int power = static_cast<int>(std::floor(low)); power <= high + 1e-9; ++power) {
        if (power % stride != 0) continue;
        for (int digit = 1; digit <= (span <= count ? 9 : 1); ++digit) {
            const double place = power + std::log10(digit);
            if (place < low - 1e-9 || place > high + 1e-9) continue;
            Tick tick{digit * std::pow(10.0, power), "", ""};
            const bool labelled = digit == 1 || (digit == 3 && span < 1.3) ||
                                  (span < std::max(2.0, count / 2.5) && (digit == 2 || digit == 5));
            if (labelled && plain) {
                tick.text = fmt::format("{:g}", tick.value);
            } else if (labelled) {
                tick.text = digit == 1 ? "10" : fmt::format("{}×10", digit);
                tick.exponent = with_minus(std::to_string(power));
            }
            ticks.push_back(tick);
        }
    }
    return ticks;
}

}  // namespace

double Tick::width() const {
    return text_width(text, font_size) + text_width(exponent, exponent_size);
}

Scale::Scale(Axis axis) : axis_(std::move(axis)) { include(axis_.included); }

bool Scale::takes(double value) const {
    return std::isfinite(value) && (!axis_.logarithmic || value > 0.0);
}

bool Scale::covers(double value) const {
    return takes(value) && std::fabs(fraction(value) - 0.5) <= 0.5 + 1e-6;
}

double Scale::transformed(double value) const {
    const double bounded = std::clamp(value, -largest, largest);
    return axis_.logarithmic ? std::log10(std::max(bounded, 1.0 / largest)) : bounded;
}

void Scale::include(double value) {
    if (!takes(value)) return;
    low_ = std::min(low_, transformed(value));
    high_ = std::max(high_, transformed(value));
}

void Scale::include(const Numbers& values) {
    for (const double value : values) include(value);
}

void Scale::settle(double margin) {
    const bool fixed_low = axis_.min && takes(*axis_.min);
    const bool fixed_high = axis_.max && takes(*axis_.max);
    if (low_ > high_) {
        low_ = 0.0;
        high_ = 1.0;
    }
    if (fixed_low) low_ = transformed(*axis_.min);
    if (fixed_high) high_ = transformed(*axis_.max);
    if (low_ > high_) low_ = high_ = fixed_low ? low_ : high_;
    if (axis_.logarithmic && axis_.most_decades && !fixed_low) {
        low_ = std::max(low_, high_ - std::max(0.0, *axis_.most_decades));
    }

    const double size =
        std::max({std::fabs(low_), std::fabs(high_), axis_.logarithmic ? 1.0 : 0.0});
    const bool constant = high_ - low_ <= std::max(1e-11 * size, 1e-300);
    double room = margin * (high_ - low_);
    if (constant) room = axis_.logarithmic || size < 1e-290 ? 1.0 : 0.1 * size;
    // A margin does not carry a quantity that has one sign across zero.
    const double floor = !axis_.logarithmic && low_ >= 0.0 ? 0.0 : -2.0 * largest;
    const double ceiling = !axis_.logarithmic && high_ <= 0.0 && !constant ? 0.0 : 2.0 * largest;
    if (!fixed_low) low_ = std::max(low_ - room, floor);
    if (!fixed_high || high_ - low_ <= 1e-11 * size + 1e-300)
        high_ = std::min(high_ + room, ceiling);
    if (axis_.logarithmic) {
        low_ = std::max(low_, -307.0);
        high_ = std::min(high_, 307.0);
    }
}

void Scale::place(double start, double end) {
    start_ = start;
    end_ = end;
}

double Scale::fraction(double value) const {
    constexpr double far = 100.0;
    if (std::isnan(value)) return value;
    if (!takes(value)) return value > 0.0 ? far : -far;
    return std::clamp((transformed(value) - low_) / (high_ - low_), -far, far);
}

std::vector<Tick> Scale::ticks(double count) const {
    if (axis_.named_ticks.empty()) {
        return axis_.logarithmic ? log_ticks(low_, high_, count) : linear_ticks(low_, high_, count);
    }
    std::vector<Tick> ticks;
    for (const auto& [value, text] : axis_.named_ticks) {
        if (covers(value)) ticks.push_back({value, shortened(text, font_size, 90.0), ""});
    }
    std::sort(ticks.begin(), ticks.end(),
              [](const Tick& a, const Tick& b) { return a.value < b.value; });
    return ticks;
}

}  // namespace sparcap::tool::plot
