#include <algorithm>
#include <cmath>

#include "study/fit/fit.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

double count_of(const Vector& values) { return static_cast<double>(values.size()); }

Fit fit_normal(const Vector& values) {
    const double sd = sd_of(values);
    return {"normal",
            {{"mean", mean_of(values)}, {"sd", sd}},
            -count_of(values) * (std::log(sd) + 0.5 * std::log(2.0 * pi) + 0.5)};
}

Fit fit_gumbel(const Vector& values) {
    // Measured from the least value in units of sd, no exponential overflows.
    const double least = *std::min_element(values.begin(), values.end());
    const double sd = sd_of(values);
    Vector excess = values;
    for (double& value : excess) value = (value - least) / sd;
    const double mean = mean_of(excess);
    double total = 0.0;
    const Curve score = [&](double scale) {
        double moment = total = 0.0;
        for (const double value : excess) {
            const double weight = std::exp(-value / scale);
            total += weight;
            moment += weight * value;
        }
        return scale - mean + moment / total;
    };
    const double scale = positive_root(score, 0.8);
    score(scale);
    const double location = -scale * std::log(total / count_of(values));
    return {"gumbel",
            {{"location", least + sd * location}, {"scale", sd * scale}},
            -count_of(values) * (std::log(sd * scale) + (mean - location) / scale + 1.0)};
}

/// Positive values as logarithms about their mean, which keeps a narrow spread precise.
struct Logarithms {
    explicit Logarithms(const Vector& values) : mean(mean_of(values)), of_ratios(values) {
        for (double& value : of_ratios) value = std::log(value / mean);
        sum = count_of(values) * (std::log(mean) + mean_of(of_ratios));
    }
    double mean;
    Vector of_ratios;
    double sum;  ///< Of the values' own logarithms.
};

Fit fit_lognormal(const Logarithms& logs) {
    const Fit normal = fit_normal(logs.of_ratios);
    return {"lognormal",
            {{"mu_log", std::log(logs.mean) + normal.parameters[0].second},
             {"sigma_log", normal.parameters[1].second}},
            normal.log_likelihood - logs.sum};
}

Fit fit_weibull(const Logarithms& logs) {
    // Minus the logarithm of a Weibull variable has a Gumbel law.
    const Fit gumbel = fit_gumbel(scaled(logs.of_ratios, -1.0));
    return {"weibull",
            {{"shape", 1.0 / gumbel.parameters[1].second},
             {"scale", logs.mean * std::exp(-gumbel.parameters[0].second)}},
            gumbel.log_likelihood - logs.sum};
}

Fit fit_gamma(const Logarithms& logs) {
    double gap = 0.0;  // ln(mean) - mean(ln), as a sum of terms that are never negative.
    for (const double value : logs.of_ratios) gap += std::expm1(value) - value;
    gap /= count_of(logs.of_ratios);
    // For a large shape the differences below cancel, and Stirling's series takes over.
    constexpr double large = 1e4;
    const double shape = positive_root(
        [&](double k) {
            return gap - (k < large ? std::log(k) - digamma(k) : (0.5 + 1.0 / (12.0 * k)) / k);
        },
        0.5 / gap);
    const double constant = shape < large
                                ? shape * std::log(shape) - shape - log_gamma(shape)
                                : 0.5 * std::log(shape / (2.0 * pi)) - 1.0 / (12.0 * shape);
    return {"gamma",
            {{"shape", shape}, {"scale", logs.mean / shape}},
            count_of(logs.of_ratios) * (constant - shape * gap) - logs.sum};
}

}  // namespace

void Ranking::add(Fit fit, std::size_t observations) {
    if (!std::isfinite(fit.log_likelihood)) {
        left_out.push_back({fit.family, "its likelihood cannot be computed for these values"});
        return;
    }
    const auto free = static_cast<double>(fit.parameters.size());
    fit.aic = 2.0 * free - 2.0 * fit.log_likelihood;
    fit.bic = free * std::log(static_cast<double>(observations)) - 2.0 * fit.log_likelihood;
    const auto worse = std::find_if(fits.begin(), fits.end(),
                                    [&](const Fit& other) { return other.aic > fit.aic; });
    fits.insert(worse, std::move(fit));
}

Ranking fit_marginals(const Vector& values) {
    Ranking ranking;
    ranking.add(fit_normal(values), values.size());
    ranking.add(fit_gumbel(values), values.size());
    if (*std::min_element(values.begin(), values.end()) <= 0.0) {
        for (const char* family : {"lognormal", "weibull", "gamma"}) {
            ranking.left_out.push_back({family, "needs positive values, and some are <= 0"});
        }
        return ranking;
    }
    const Logarithms logs(values);
    for (const auto fit : {fit_lognormal, fit_weibull, fit_gamma}) {
        ranking.add(fit(logs), values.size());
    }
    return ranking;
}

}  // namespace sparcap::tool::study
