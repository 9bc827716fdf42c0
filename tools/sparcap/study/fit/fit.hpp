#pragma once
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// One family, fitted by maximum likelihood.
struct Fit {
    std::string family;
    /// A marginal's are named as in a study file, and in the order that Distribution takes them.
    std::vector<std::pair<std::string, double>> parameters;
    double log_likelihood = 0.0;
    bool at_bound = false;  ///< A parameter is at an end of the range searched.
    double aic = 0.0;
    double bic = 0.0;
};

struct Omission {
    std::string family, reason;
};

struct Ranking {
    std::vector<Fit> fits;  ///< Least AIC first.
    std::vector<Omission> left_out;

    /// Sets the fit's AIC and BIC, for so many observations, and puts it in its place.
    void add(Fit fit, std::size_t observations);
};

/// Normal, lognormal, Weibull, gamma and Gumbel laws. The values are finite, and not all equal.
Ranking fit_marginals(const Vector& values);

/// Gaussian, t, Clayton, Frank and Gumbel copulas, on rank / (n + 1) of paired finite values.
Ranking fit_copulas(const Vector& x, const Vector& y);

}  // namespace sparcap::tool::study
