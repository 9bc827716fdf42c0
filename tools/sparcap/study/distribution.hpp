#pragma once
#include <cstdint>
#include <limits>

namespace sparcap::tool {
class TomlTable;
}

namespace sparcap::tool::study {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// With the two parameters of each. Exponential and Rayleigh laws are Weibull laws.
enum class Family : std::uint8_t {
    normal,     ///< mean, sd
    lognormal,  ///< mean and sd of the logarithm
    gumbel,     ///< location, scale; of largest values
    weibull,    ///< shape, scale
    gamma,      ///< shape, scale
    uniform,    ///< least and greatest value
};

/// The law of one variable, cut to `min` and `max`. Both tails keep their relative precision.
class Distribution {
public:
    Distribution(Family family, double first, double second, double min = -infinity,
                 double max = infinity);

    /// The probability that the uncut law gives to the range from `min` to `max`.
    double mass() const { return mass_; }
    double cdf(double x) const;
    double quantile(double p) const { return value_at(p, 1.0 - p); }
    /// The value that is as rare as `z` is for a standard normal variable.
    double from_normal(double z) const {
        return is_plain_normal() ? first_ + second_ * z : from_normal_tails(z);
    }
    /// Whether from_normal() is only a few operations.
    bool is_plain_normal() const { return family_ == Family::normal && !cut_; }

private:
    struct Tails {
        double below, above;
    };
    double from_normal_tails(double z) const;
    Tails uncut_tails(double x) const;
    double uncut_value(Tails tails) const;
    double value_at(double below, double above) const;
    double mass_up_to(Tails end) const;

    Family family_;
    double first_, second_, min_, max_;
    bool cut_;
    Tails at_min_, at_max_;
    double mass_;
};

/// Reads a table such as { distribution = "weibull", shape = 2, scale = 9, min = 3 }.
/// Throws InputError for any other key, and for parameters that give no distribution.
Distribution read_distribution(const TomlTable& table);

}  // namespace sparcap::tool::study
