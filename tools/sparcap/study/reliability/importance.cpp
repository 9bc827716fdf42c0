#include "study/reliability/importance.hpp"

#include <algorithm>
#include <cmath>

#include "io/parallel.hpp"
#include "study/reliability/design_point.hpp"
#include "study/reliability/subset.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t batch_size = 1000;
constexpr std::size_t least_batches = 10;
constexpr std::size_t kept_failures = 4000;
constexpr std::size_t scouts_per_level = 1000;

/// Fitting may lose a small region or grow too narrow, so the first density keeps the rest.
constexpr double fitted_share = 0.7;

/// Unit normals at the design points that could matter, with weights that sum to 1.
std::vector<Component> around_design_points(const std::vector<DesignPoint>& points, double pf) {
    std::vector<Component> components;
    double total = 0.0;
    for (const DesignPoint& point : points) {
        const double tail = normal_cdf(-point.beta);
        if (tail < 1e-5 * std::min(pf, normal_cdf(-points.front().beta))) break;
        if (tail < 1e-5 * pf && components.size() >= 16) break;
        // The tail behind a tangent plane is only a hint of a curved region's probability.
        components.push_back(Component::at(point.point(), std::pow(tail, 0.25)));
        total += components.back().weight;
    }
    for (Component& component : components) component.weight /= total;
    return components;
}

Mixture first_density(const std::vector<DesignPoint>& design_points, const SubsetRun& scouts,
                      Random& random) {
    const Matrix& failures = scouts.failures;
    std::vector<Component> components = around_design_points(design_points, scouts.probability);
    const Vector origin(failures.columns());
    components.push_back(Component::at(origin, 0.04));  // It bounds the weights.
    if (failures.empty()) return Mixture(components);

    constexpr double worth_of_chains = 40.0;  // As independent points.
    components.push_back(Component::at(origin, 0.5));
    components.back().learn(failures, Vector(failures.rows(), 1.0), worth_of_chains);
    // Failures may lie on every side at that distance, though the chains keep to a few.
    const std::size_t values = failures.rows() * origin.size();
    const double spread = dot(failures[0], failures[0], values) / static_cast<double>(values);
    components.push_back({0.2, origin, Vector(origin.size(), spread)});
    // In many dimensions, no sample is near any other.
    constexpr std::size_t few_dimensions = 8;
    for (int i = 0; i < 8 && origin.size() <= few_dimensions; ++i) {
        components.push_back(Component::at(failures.row(random.below(failures.rows())), 0.04));
    }
    return Mixture(components);
}

struct Adaptation {
    std::optional<Mixture> density;  ///< Empty if no sample fails.
    bool efficient = false;
    Matrix failures;  ///< Of its last round.
};

Adaptation adapted(const Mode& mode, const Mixture& first, Random& random) {
    constexpr int most_rounds = 6;
    const std::size_t count = batch_size + 10 * (mode.dimension() + first.components().size());
    Mixture fitted = first;
    Adaptation result;
    for (int round = 0; round < most_rounds; ++round) {
        const Mixture& current = result.density ? *result.density : first;
        const Matrix points = current.sample(count, random);
        const Matrix failures = failing(points, mode.margins(points));
        Vector weights = current.weights_at(failures);
        const double efficiency = effective_count(weights) / static_cast<double>(count);
        if (efficiency == 0.0) continue;
        result.failures = failures;
        result.efficient = efficiency > 0.08;
        if (round > 1 && result.efficient) break;
        // Capped weights keep a few points from taking over a fit that is still far off.
        const double cap =
            quantile_of(weights, 1.0 - 1.0 / std::sqrt(static_cast<double>(weights.size())));
        if (efficiency < 0.02 && cap > 0.0) {
            for (double& weight : weights) weight = std::min(weight, cap);
        }
        fitted = fitted.refitted(failures, weights);
        result.density = fitted.blended(fitted_share, first);
    }
    return result;
}

}  // namespace

ImportanceSampler::ImportanceSampler(const Mode& mode, const Random& random) : mode_(mode) {
    SubsetRun scouts = run_subset(mode, scouts_per_level, random.stream(0));
    upper_bound_ = scouts.probability;
    const Survey survey = survey_failure(mode, scouts.failures, random.stream(1));
    if (survey.design_points.empty() && survey.failing_points.empty()) return;
    const bool scouts_arrived = !scouts.failures.empty();
    if (!scouts_arrived && !survey.design_points.empty()) {
        scouts.probability = normal_cdf(-survey.design_points.front().beta);
    }
    if (!scouts_arrived && !survey.failing_points.empty()) {
        scouts.failures = settle_in_failure(mode, survey.failing_points, random.stream(2));
    }
    Random fitting = random.stream(3);
    Adaptation found = adapted(mode, first_density(survey.design_points, scouts, fitting), fitting);
    density_ = std::move(found.density);
    if (density_ && !found.efficient) {
        // The density was fitted near the scouts, so only fresh chains can show its gaps.
        const Matrix& starts = scouts_arrived ? scouts.failures : found.failures;
        const Matrix fresh = settle_in_failure(mode, starts, random.stream(4));
        weight_to_reach_ = quantile_of(density_->weights_at(fresh), 0.99);
    } else if (density_ && scouts_arrived) {
        weight_to_reach_ = quantile_of(density_->weights_at(scouts.failures), 0.99);
    } else if (scouts_arrived) {
        // Too thin a region for any sample to hit: only subset simulation can measure it.
        density_.emplace(std::vector{Component::at(Vector(mode.dimension()), 1.0)});
    }
}

ModeTally ImportanceSampler::sample_batch(std::size_t number, const Settings& settings) const {
    Random random = settings.random.stream(number);
    const Matrix points = density_->sample(batch_size, random);
    const Vector margins = mode_.margins(points);
    const Matrix failures = failing(points, margins);
    const Vector weights = density_->weights_at(failures);
    ModeTally tally = ModeTally::of(mode_, failures, weights, random);
    tally.samples = tally.own.count = tally.part.count = batch_size;
    for (std::size_t i = 0, failure = 0; i < batch_size; ++i) {
        if (std::isnan(margins[i])) {
            tally.undefined += weights[failure];
            tally.undefined_at = tally.failures.points.row(failure);
        }
        if (fails(margins[i])) ++failure;
    }
    const std::size_t modes = mode_.system().count();
    const bool wanted = batches_ == 0 ? number <= least_batches / modes
                                      : tally_.failures.weights.size() < kept_failures / modes;
    if (!wanted) tally.failures = {};
    return tally;
}

void ImportanceSampler::sample(const Settings& settings, double most) {
    const auto next = [&] {
        if (batches_ == 0) return least_batches;
        return next_round(batches_, samples_needed(settings.cov) / batch_size, most / batch_size);
    };
    for (std::size_t more = next(); more > 0; more = next()) {
        std::vector<ModeTally> tallies(more);
        run_in_parallel(more, settings.threads,
                        [&](std::size_t i) { tallies[i] = sample_batch(batches_ + i, settings); });
        for (const ModeTally& tally : tallies) tally_.merge(tally);
        batches_ += more;
    }
}

double ImportanceSampler::samples_needed(double cov) const {
    if (!(tally_.own.sum > 0.0)) return infinity;
    // Enough that the largest weight to be expected is a fiftieth of the sum.
    return std::max(tally_.count_for(cov), 50.0 * weight_to_reach_ / tally_.own.mean());
}

}  // namespace sparcap::tool::study
