#include "study/special.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace sparcap::tool::study {
namespace {

namespace math = boost::math;
namespace rules = boost::math::policies;

using Policy = rules::policy<rules::promote_double<false>, rules::domain_error<rules::ignore_error>,
                             rules::overflow_error<rules::ignore_error>,
                             rules::pole_error<rules::ignore_error>,
                             rules::evaluation_error<rules::ignore_error>>;

constexpr double root_two = 1.41421356237309504880;

}  // namespace

double normal_cdf(double z) { return 0.5 * std::erfc(-z / root_two); }

double normal_quantile(double p) { return -root_two * math::erfc_inv(2.0 * p, Policy()); }

double student_quantile(double freedom, double p) {
    return math::quantile(math::students_t_distribution<double, Policy>(freedom), p);
}

double beta_quantile(double a, double b, double p) { return math::ibeta_inv(a, b, p, Policy()); }

double log_gamma(double x) { return math::lgamma(x, Policy()); }
double digamma(double x) { return math::digamma(x, Policy()); }
double gamma_p(double shape, double x) { return math::gamma_p(shape, x, Policy()); }
double gamma_q(double shape, double x) { return math::gamma_q(shape, x, Policy()); }
double gamma_p_inverse(double shape, double p) { return math::gamma_p_inv(shape, p, Policy()); }
double gamma_q_inverse(double shape, double q) { return math::gamma_q_inv(shape, q, Policy()); }

double positive_root(const Curve& rising, double guess) {
    boost::uintmax_t steps = 500;
    const auto [low, high] = math::tools::bracket_and_solve_root(
        rising, guess, 2.0, true, math::tools::eps_tolerance<double>(48), steps, Policy());
    return 0.5 * (low + high);
}

double highest_point(const Curve& curve, double low, double high, int steps, int bits) {
    const double step = (high - low) / steps;
    double best = low;
    double height = curve(low);
    for (int i = 1; i <= steps; ++i) {
        const double x = i == steps ? high : low + i * step;
        const double y = curve(x);
        if (y > height || std::isnan(height)) {
            best = x;
            height = y;
        }
    }
    const auto [x, depth] = math::tools::brent_find_minima([&](double at) { return -curve(at); },
                                                           std::max(low, best - step),
                                                           std::min(high, best + step), bits);
    // A gain within rounding must not move the answer off an end or a point of symmetry.
    return -depth > height + 1e-12 * (1.0 + std::fabs(height)) ? x : best;
}

}  // namespace sparcap::tool::study
