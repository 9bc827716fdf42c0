#pragma once
#include <functional>

/// Special functions and searches in one variable. A narrow front for Boost.Math, whose headers
/// are slow to compile. Nothing here throws: a result out of range is infinite or NaN.
namespace sparcap::tool::study {

constexpr double pi = 3.14159265358979323846;

double normal_cdf(double z);
double normal_quantile(double p);
double student_quantile(double freedom, double p);
double beta_quantile(double a, double b, double p);

double log_gamma(double x);
double digamma(double x);
/// The regularised incomplete gamma functions, lower (p) and upper (q), and their inverses in x.
double gamma_p(double shape, double x);
double gamma_q(double shape, double x);
double gamma_p_inverse(double shape, double p);
double gamma_q_inverse(double shape, double q);

using Curve = std::function<double(double)>;

/// The root of a function that rises through zero once on the positive axis.
double positive_root(const Curve& rising, double guess);

/// Where `curve` is highest from `low` to `high`: the best of `steps` + 1 evenly spaced points,
/// refined to `bits` bits. Returns `low` or `high` exactly where the highest point is an end.
double highest_point(const Curve& curve, double low, double high, int steps, int bits = 26);

}  // namespace sparcap::tool::study
