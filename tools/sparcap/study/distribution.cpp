#include "study/distribution.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/toml_table.hpp"
#include "study/special.hpp"

namespace sparcap::tool::study {
namespace {

constexpr double euler_gamma = 0.57721566490153286061;

/// -ln(p), from whichever of p and its complement is known more precisely.
double minus_log(double p, double complement) {
    return p < 0.5 ? -std::log(p) : -std::log1p(-complement);
}

struct Law {
    Family family;
    double first, second;
};

Law read_law(const TomlTable& table) {
    const auto takes = [&](std::vector<std::string> keys) {
        keys.insert(keys.end(), {"distribution", "min", "max"});
        table.allow_only(keys);
    };
    if (!table.has("distribution")) takes({"mean", "sd", "shape", "scale"});
    const std::string name = lower_case(table.text("distribution"));
    if (name == "normal") {
        takes({"mean", "sd"});
        return {Family::normal, table.number("mean"), table.positive("sd")};
    }
    if (name == "lognormal" && (table.has("mu_log") || table.has("sigma_log"))) {
        takes({"mu_log", "sigma_log"});
        return {Family::lognormal, table.number("mu_log"), table.positive("sigma_log")};
    }
    if (name == "lognormal") {
        takes({"mean", "sd"});
        const double mean = table.positive("mean");
        const double variance = std::log1p(std::pow(table.positive("sd") / mean, 2));
        return {Family::lognormal, std::log(mean) - 0.5 * variance, std::sqrt(variance)};
    }
    if (name == "gumbel" && table.has("location")) {
        takes({"location", "scale"});
        return {Family::gumbel, table.number("location"), table.positive("scale")};
    }
    if (name == "gumbel") {
        takes({"mean", "sd"});
        const double scale = table.positive("sd") * std::sqrt(6.0) / pi;
        return {Family::gumbel, table.number("mean") - euler_gamma * scale, scale};
    }
    if (name == "weibull" || name == "gamma") {
        takes({"shape", "scale"});
        return {name == "gamma" ? Family::gamma : Family::weibull, table.positive("shape"),
                table.positive("scale")};
    }
    if (name == "rayleigh") {
        takes({"scale"});
        return {Family::weibull, 2.0, std::sqrt(2.0) * table.positive("scale")};
    }
    if (name == "exponential") {
        takes({"mean"});
        return {Family::weibull, 1.0, table.positive("mean")};
    }
    if (name == "uniform") {
        takes({});
        return {Family::uniform, table.number("min"), table.number("max")};
    }
    table.refuse("distribution",
                 fmt::format("unknown distribution '{}'{}", table.text("distribution"),
                             suggestion(name, {"normal", "lognormal", "gumbel", "weibull", "gamma",
                                               "rayleigh", "exponential", "uniform"})));
}

}  // namespace

Distribution::Distribution(Family family, double first, double second, double min, double max)
    : family_(family),
      first_(first),
      second_(second),
      min_(min),
      max_(max),
      cut_(std::isfinite(min) || std::isfinite(max)),
      at_min_(uncut_tails(min)),
      at_max_(uncut_tails(max)),
      mass_(mass_up_to(at_max_)) {}

double Distribution::cdf(double x) const {
    return mass_up_to(uncut_tails(std::clamp(x, min_, max_))) / mass_;
}

double Distribution::from_normal_tails(double z) const {
    z = std::clamp(z, -37.0, 37.0);  // Further out, the tail's probability underflows.
    if (family_ == Family::lognormal && !cut_) return std::exp(first_ + second_ * z);
    return value_at(normal_cdf(z), normal_cdf(-z));
}

Distribution::Tails Distribution::uncut_tails(double x) const {
    const bool positive =
        family_ == Family::lognormal || family_ == Family::weibull || family_ == Family::gamma;
    if (x == -infinity || (positive && x <= 0.0)) return {0.0, 1.0};
    if (x == infinity) return {1.0, 0.0};
    switch (family_) {
        case Family::normal:
        case Family::lognormal: {
            const double z = ((positive ? std::log(x) : x) - first_) / second_;
            return {normal_cdf(z), normal_cdf(-z)};
        }
        case Family::gumbel: {
            const double exceedances = std::exp((first_ - x) / second_);
            return {std::exp(-exceedances), -std::expm1(-exceedances)};
        }
        case Family::weibull: {
            const double hazard = std::pow(x / second_, first_);
            return {-std::expm1(-hazard), std::exp(-hazard)};
        }
        case Family::gamma:
            return {gamma_p(first_, x / second_), gamma_q(first_, x / second_)};
        case Family::uniform:
            break;
    }
    const double below = std::clamp((x - first_) / (second_ - first_), 0.0, 1.0);
    return {below, 1.0 - below};
}

double Distribution::uncut_value(Tails tails) const {
    const auto [below, above] = tails;
    const bool low = below < above;
    switch (family_) {
        case Family::normal:
        case Family::lognormal: {
            const double x =
                first_ + second_ * (low ? normal_quantile(below) : -normal_quantile(above));
            return family_ == Family::normal ? x : std::exp(x);
        }
        case Family::gumbel:
            return first_ - second_ * std::log(minus_log(below, above));
        case Family::weibull:
            return second_ * std::pow(minus_log(above, below), 1.0 / first_);
        case Family::gamma:
            return second_ *
                   (low ? gamma_p_inverse(first_, below) : gamma_q_inverse(first_, above));
        case Family::uniform:
            break;
    }
    return low ? first_ + below * (second_ - first_) : second_ - above * (second_ - first_);
}

double Distribution::value_at(double below, double above) const {
    const double x = uncut_value({at_min_.below + below * mass_, at_max_.above + above * mass_});
    return std::clamp(x, min_, max_);
}

double Distribution::mass_up_to(Tails end) const {
    return at_min_.below < 0.5 ? end.below - at_min_.below : at_min_.above - end.above;
}

Distribution read_distribution(const TomlTable& table) {
    const Law law = read_law(table);
    const double min = table.has("min") ? table.number("min", true) : -infinity;
    const double max = table.has("max") ? table.number("max", true) : infinity;
    if (min >= max) table.refuse("min", fmt::format("must be below max, {}, not {}", max, min));
    const Distribution distribution(law.family, law.first, law.second, min, max);
    if (!(distribution.mass() > 1e-200)) {
        table.refuse("",
                     fmt::format("the distribution has no probability from {} to {}", min, max));
    }
    if (!std::isfinite(distribution.from_normal(-8.0) - distribution.from_normal(8.0))) {
        table.refuse("", "these parameters give values too large to compute with");
    }
    return distribution;
}

}  // namespace sparcap::tool::study
