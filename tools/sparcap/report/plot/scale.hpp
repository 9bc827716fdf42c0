#pragma once
#include <limits>
#include <string>
#include <vector>

#include "report/plot.hpp"

namespace sparcap::tool::plot {

struct Tick {
    double value;
    std::string text;      ///< Empty for a minor tick.
    std::string exponent;  ///< Raised, after the text.

    double width() const;
};

/// An axis fitted to its data: first include() the values, then settle(), then place().
class Scale {
public:
    explicit Scale(Axis axis);

    const std::string& label() const { return axis_.label; }
    bool logarithmic() const { return axis_.logarithmic; }
    /// Whether the axis could show the value, were it long enough.
    bool takes(double value) const;
    bool covers(double value) const;

    void include(double value);
    void include(const Numbers& values);
    /// Fixes the ends, `margin` of the span beyond the data.
    void settle(double margin);
    /// Gives the pixels of the low and the high end.
    void place(double start, double end);

    /// 0 at the low end and 1 at the high end. What the axis cannot take is far beyond an end,
    /// but for NaN, which stays NaN.
    double fraction(double value) const;
    double pixel(double value) const { return start_ + (end_ - start_) * fraction(value); }

    /// Rising, with about `count` of them labelled.
    std::vector<Tick> ticks(double count) const;

private:
    double transformed(double value) const;

    Axis axis_;
    // Logarithms, on a log axis.
    double low_ = std::numeric_limits<double>::infinity();
    double high_ = -std::numeric_limits<double>::infinity();
    double start_ = 0.0;
    double end_ = 1.0;
};

}  // namespace sparcap::tool::plot
