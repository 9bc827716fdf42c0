#pragma once
#include <vector>

#include "study/matrix.hpp"
#include "study/random.hpp"

namespace sparcap::tool::study {

/// A normal density with independent coordinates.
struct Component {
    double weight = 1.0;
    Vector mean, variance;

    static Component at(Vector mean, double weight);

    /// Moves towards the moments of weighted points, as far as `effective_count` independent ones
    /// justify. Taking each of hundreds of noisy moments as it is would ruin the weights.
    void learn(const Matrix& points, const Vector& weights, double effective_count);
};

/// A sampling density for importance sampling.
class Mixture {
public:
    /// Scales the weights to sum to 1.
    explicit Mixture(std::vector<Component> components);

    const std::vector<Component>& components() const { return components_; }
    /// This one, given `share` of the weight, together with `other`.
    Mixture blended(double share, const Mixture& other) const;

    /// Stratified over the components, and along the direction of each.
    Matrix sample(std::size_t count, Random& random) const;
    /// The standard normal density over this one, at each point.
    Vector weights_at(const Matrix& points) const;
    /// One step of expectation-maximisation on weighted points.
    Mixture refitted(const Matrix& points, const Vector& weights) const;

private:
    /// The logarithm of a component's weighted density over the standard normal one.
    struct LogRatio {
        double constant;
        Vector linear, square;  // `square` is empty for unit variances.
    };
    /// Sets each component's share of the density at a point, and returns the point's weight.
    double split(const double* point, Vector& shares) const;

    std::vector<Component> components_;
    std::vector<LogRatio> ratios_;
};

}  // namespace sparcap::tool::study
