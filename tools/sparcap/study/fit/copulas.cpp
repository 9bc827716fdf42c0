#include <algorithm>
#include <cmath>

#include "study/fit/fit.hpp"
#include "study/quantile_table.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

// The ends of the searches. Each is at a Kendall's tau of about 0.99.
constexpr double greatest_rho = 0.9999;
constexpr double greatest_clayton = 200.0;
constexpr double greatest_frank = 400.0;
constexpr double greatest_gumbel = 100.0;
constexpr double least_freedom = 1.0;
constexpr double greatest_freedom = 200.0;

struct Pairs {
    Vector first, second;

    double count() const { return static_cast<double>(first.size()); }

    Pairs mapped(const Curve& map) const {
        Pairs result = *this;
        for (double& value : result.first) value = map(value);
        for (double& value : result.second) value = map(value);
        return result;
    }

    template <typename Term>
    double sum(Term term) const {
        double total = 0.0;
        for (std::size_t i = 0; i < first.size(); ++i) total += term(first[i], second[i]);
        return total;
    }
};

/// Searches on a scale that stretches the range near 0, where most copulas are.
Fit fit_theta(const char* family, const Curve& log_likelihood, double low, double high) {
    const double from = std::asinh(low);
    const double to = std::asinh(high);
    const double best =
        highest_point([&](double x) { return log_likelihood(std::sinh(x)); }, from, to, 12);
    const double theta = best == from ? low : best == to ? high : std::sinh(best);
    return {family, {{"theta", theta}}, log_likelihood(theta), best == from || best == to};
}

Fit fit_rho(const char* family, const Curve& log_likelihood) {
    const double end = std::atanh(greatest_rho);
    const double best =
        highest_point([&](double x) { return log_likelihood(std::tanh(x)); }, -end, end, 16);
    const double rho = std::tanh(best);
    return {family, {{"rho", rho}}, log_likelihood(rho), std::fabs(best) == end};
}

Fit fit_gaussian(const Pairs& normal) {
    const double squares = normal.sum([](double a, double b) { return a * a + b * b; });
    const double products = dot(normal.first, normal.second);
    return fit_rho("gaussian", [&](double rho) {
        const double rest = 1.0 - rho * rho;
        return -0.5 *
               (normal.count() * std::log(rest) + rho * (rho * squares - 2.0 * products) / rest);
    });
}

Fit fit_student_with(const Pairs& normal, double nu) {
    const Curve exact = [nu](double z) {
        return std::copysign(student_quantile(nu, normal_cdf(-std::fabs(z))), z);
    };
    const Pairs t = normal.mapped(normal.count() > 500 ? Curve(QuantileTable(exact)) : exact);
    const double margins = t.sum(
        [nu](double a, double b) { return std::log((1.0 + a * a / nu) * (1.0 + b * b / nu)); });
    const double constant =
        log_gamma(0.5 * nu + 1.0) + log_gamma(0.5 * nu) - 2.0 * log_gamma(0.5 * (nu + 1.0));
    return fit_rho("t", [&](double rho) {
        const double rest = 1.0 - rho * rho;
        const double joint = t.sum([=](double a, double b) {
            return std::log(1.0 + (a * a + b * b - 2.0 * rho * a * b) / (nu * rest));
        });
        return t.count() * (constant - 0.5 * std::log(rest)) + 0.5 * (nu + 1.0) * margins -
               0.5 * (nu + 2.0) * joint;
    });
}

Fit fit_student(const Pairs& normal) {
    const double from = std::log(least_freedom);
    const double to = std::log(greatest_freedom);
    const double best = highest_point(
        [&](double x) { return fit_student_with(normal, std::exp(x)).log_likelihood; }, from, to, 4,
        16);
    const double nu = best == to ? greatest_freedom : std::exp(best);
    Fit fit = fit_student_with(normal, nu);
    fit.parameters.emplace_back("nu", nu);
    fit.at_bound = fit.at_bound || best == from || best == to;
    return fit;
}

// The three densities below factor out their largest term, so that no theta overflows them.

Fit fit_clayton(const Pairs& minus_logs) {
    const Curve log_likelihood = [&](double theta) {
        if (theta < 1e-9) return 0.0;
        const double terms = minus_logs.sum([theta](double a, double b) {
            const double most = theta * std::max(a, b);
            const double least = theta * std::min(a, b);
            const double log_sum = most + std::log1p(-std::exp(least - most) * std::expm1(-least));
            return (1.0 + theta) * (a + b) - (2.0 + 1.0 / theta) * log_sum;
        });
        return minus_logs.count() * std::log1p(theta) + terms;
    };
    return fit_theta("clayton", log_likelihood, 0.0, greatest_clayton);
}

Fit fit_frank(const Pairs& uniform) {
    const Curve log_likelihood = [&](double signed_theta) {
        const double theta = std::fabs(signed_theta);
        if (theta < 1e-9) return 0.0;
        const double terms = uniform.sum([=](double u, double v) {
            if (signed_theta < 0.0) v = 1.0 - v;
            const double most = std::max(u, v);
            const double gap = theta * std::fabs(u - v);
            return -gap - 2.0 * std::log(-std::expm1(-theta * most) -
                                         std::exp(-gap) * std::expm1(-theta * (1.0 - most)));
        });
        return uniform.count() * std::log(-theta * std::expm1(-theta)) + terms;
    };
    return fit_theta("frank", log_likelihood, -greatest_frank, greatest_frank);
}

Fit fit_gumbel(const Pairs& minus_logs) {
    const double margins = minus_logs.sum([](double a, double b) { return a + b; });
    const Pairs logs = minus_logs.mapped([](double value) { return std::log(value); });
    const Curve log_likelihood = [&](double theta) {
        if (theta <= 1.0) return 0.0;
        return margins + logs.sum([theta](double a, double b) {
            const double log_sum =
                theta * std::max(a, b) + std::log1p(std::exp(-theta * std::fabs(a - b)));
            const double root = std::exp(log_sum / theta);
            return (theta - 1.0) * (a + b) + (1.0 / theta - 2.0) * log_sum - root +
                   std::log(root + theta - 1.0);
        });
    };
    return fit_theta("gumbel", log_likelihood, 1.0, greatest_gumbel);
}

}  // namespace

Ranking fit_copulas(const Vector& x, const Vector& y) {
    const Pairs uniform{uniform_scores(x), uniform_scores(y)};
    const Pairs normal = uniform.mapped(normal_quantile);
    const Pairs minus_logs = uniform.mapped([](double u) { return -std::log(u); });
    Ranking ranking;
    for (const Fit& fit : {fit_gaussian(normal), fit_student(normal), fit_clayton(minus_logs),
                           fit_frank(uniform), fit_gumbel(minus_logs)}) {
        ranking.add(fit, x.size());
    }
    return ranking;
}

}  // namespace sparcap::tool::study
