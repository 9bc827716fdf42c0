#include "train/minimise.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>

namespace sparcap::tool {
namespace {

struct Descent {
    const Objective& objective;
    nlopt_opt optimiser;
    std::vector<double>& best;
    int evaluations_left;
    double least = HUGE_VAL;
    std::exception_ptr error = nullptr;
};

double evaluate(unsigned size, const double* point, double* gradient, void* context) {
    auto& descent = *static_cast<Descent*>(context);
    double value = NAN;
    try {
        if (descent.evaluations_left-- > 0) value = descent.objective(point, gradient);
    } catch (...) {  // An exception must not cross NLopt's C frames.
        descent.error = std::current_exception();
        descent.evaluations_left = 0;
    }
    if (descent.evaluations_left <= 0) nlopt_force_stop(descent.optimiser);
    if (!std::isfinite(value)) {
        // A wall, from which the line search backs away.
        std::fill_n(gradient, size, 0.0);
        return 1e10;
    }
    if (value < descent.least) {
        descent.least = value;
        descent.best.assign(point, point + size);
    }
    return value;
}

}  // namespace

void minimise(const Objective& objective, std::vector<double>& point, int evaluations,
              const Bounds& bounds) {
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> owner(
        nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(point.size())), nlopt_destroy);
    if (!owner) throw std::bad_alloc();
    Descent descent{objective, owner.get(), point, evaluations};
    nlopt_set_min_objective(owner.get(), evaluate, &descent);
    nlopt_set_vector_storage(owner.get(), 10);
    nlopt_set_ftol_rel(owner.get(), 1e-6);
    if (!bounds.low.empty()) {
        nlopt_set_lower_bounds(owner.get(), bounds.low.data());
        nlopt_set_upper_bounds(owner.get(), bounds.high.data());
        for (std::size_t i = 0; i < point.size(); ++i) {
            point[i] = std::clamp(point[i], bounds.low[i], bounds.high[i]);
        }
    }
    // One poor step ends a run, so start again for as long as that pays.
    for (double before = HUGE_VAL; descent.evaluations_left > 0; before = descent.least) {
        std::vector<double> start = point;
        double reached = 0.0;
        nlopt_optimize(owner.get(), start.data(), &reached);
        if (!(before - descent.least > 1e-4 * std::abs(descent.least))) break;
    }
    if (descent.error) std::rethrow_exception(descent.error);
}

}  // namespace sparcap::tool
