// Active learning: each call goes where the Gaussian processes of the margins leave the most
// probability in doubt. The doubtful points come from importance sampling of those processes, not
// from a fixed population, so that a small pf costs no more than a large one.
#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "io/parallel.hpp"
#include "study/design/design.hpp"
#include "study/reliability/kriging.hpp"
#include "study/reliability/methods.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t most_axes = 40;
constexpr double interval_sds = 2.0;
constexpr double search_sds = 3.5;

/// The margins as learnt, moved by so many of their standard deviations.
class LearntModes final : public FailureModes {
public:
    LearntModes(const FailureModes& real, const std::vector<Kriging>& models, double sds)
        : real_(real), models_(models), sds_(sds) {}

    std::size_t count() const override { return real_.count(); }
    std::size_t dimension() const override { return real_.dimension(); }
    const std::string& name(std::size_t mode) const override { return real_.name(mode); }
    const std::vector<std::size_t>& axes(std::size_t mode) const override {
        return real_.axes(mode);
    }
    double difference_step() const override { return 0.05; }

    Vector margins(std::size_t mode, const Matrix& points) const override {
        auto [values, sd] = models_[mode].predict(points, sds_ != 0.0);
        for (std::size_t i = 0; i < values.size(); ++i) values[i] += sds_ * sd[i];
        return std::move(values);
    }
    Matrix all_margins(const Matrix& points) const override {
        Matrix values(0, points.rows());
        for (std::size_t mode = 0; mode < count(); ++mode) {
            values.add_row(margins(mode, Mode(real_, mode).own_part(points)).data());
        }
        return values;
    }
    [[noreturn]] void refuse_undefined(std::size_t mode, const Vector&) const override {
        fail("--method active: the margin '{}' is too irregular to learn", name(mode));
    }

private:
    const FailureModes& real_;
    const std::vector<Kriging>& models_;
    double sds_;
};

/// What the models make of the points that might fail.
struct Doubt {
    Probability failing{0.0, 0.0, 0.0};  ///< The weight of those predicted to,
    double doubtful = 0.0;               ///< and of those that the models' interval leaves open.
    std::size_t next = 0;                ///< The one to call.
};

class Learner {
public:
    Learner(const FailureModes& modes, const Settings& settings)
        : modes_(modes), settings_(settings), models_(modes.count()), margins_(modes.count()) {}

    std::size_t calls() const { return points_.rows(); }

    void call(const Matrix& points) {
        const Matrix values = modes_.all_margins(points);
        points_.add_rows(points);
        for (std::size_t mode = 0; mode < modes_.count(); ++mode) {
            for (std::size_t i = 0; i < points.rows(); ++i) {
                if (std::isnan(values[mode][i])) modes_.refuse_undefined(mode, points.row(i));
                if (std::isinf(values[mode][i]))
                    fail(
                        "--method active: the margin '{}' is infinite at some points, so it cannot "
                        "be learnt",
                        modes_.name(mode));
                margins_[mode].push_back(values[mode][i]);
            }
        }
        run_in_parallel(modes_.count(), settings_.threads, [&](std::size_t mode) {
            models_[mode].fit(Mode(modes_, mode).own_part(points_), margins_[mode]);
        });
    }

    Analysis analyse(double sds, double cov, std::uint64_t stream) const {
        Settings settings = settings_.stream(stream);
        settings.cov = cov;
        settings.max_calls = 500'000.0 * static_cast<double>(modes_.count());
        return analyse_automatically(LearntModes(modes_, models_, sds), settings);
    }

    Doubt doubt_about(const FailureSample& candidates) const {
        // For each point, the margin that is nearest to failing, in its own standard deviations.
        Vector least(candidates.weights.size(), infinity);
        for (std::size_t mode = 0; mode < modes_.count(); ++mode) {
            const auto [mean, sd] =
                models_[mode].predict(Mode(modes_, mode).own_part(candidates.points), true);
            for (std::size_t i = 0; i < least.size(); ++i)
                least[i] = std::min(least[i], mean[i] / sd[i]);
        }
        Doubt doubt;
        Vector risks(least.size());
        for (std::size_t i = 0; i < least.size(); ++i) {
            if (least[i] < -interval_sds) doubt.failing.low += candidates.weights[i];
            if (least[i] < 0.0) doubt.failing.pf += candidates.weights[i];
            if (least[i] < interval_sds) doubt.failing.high += candidates.weights[i];
            risks[i] = candidates.weights[i] * normal_cdf(-std::fabs(least[i]));
            // Beyond the interval, much probability with a small chance of failing still counts.
            doubt.doubtful +=
                std::fabs(least[i]) < interval_sds ? candidates.weights[i] : 4.0 * risks[i];
        }
        doubt.next = busiest(candidates.points, risks);
        return doubt;
    }

private:
    /// The point with the most risk of a wrong sign around it, within half its distance to the
    /// nearest call, which is about as far as a call there would settle anything.
    std::size_t busiest(const Matrix& candidates, const Vector& risks) const {
        constexpr std::size_t shortlist = 200;
        std::vector<std::size_t> order = ascending_order(scaled(risks, -1.0));
        order.resize(std::min(order.size(), shortlist));
        std::size_t best = 0;
        double most = -1.0;
        for (const std::size_t i : order) {
            const Vector point = candidates.row(i);
            double reach = infinity;
            for (std::size_t k = 0; k < calls(); ++k)
                reach = std::min(reach, distance(point, points_.row(k)));
            double around = 0.0;
            for (const std::size_t k : order) {
                around += risks[k] * std::exp(-std::pow(
                                         distance(point, candidates.row(k)) / (reach + 1e-9), 2));
            }
            if (around <= most) continue;
            most = around;
            best = i;
        }
        return best;
    }

    const FailureModes& modes_;
    Settings settings_;
    std::vector<Kriging> models_;
    Matrix points_;
    std::vector<Vector> margins_;
};

/// The medians, and points spread out to where rare failures are.
Matrix first_points(const FailureModes& modes, const Settings& settings) {
    std::size_t axes = 0;
    for (std::size_t mode = 0; mode < modes.count(); ++mode)
        axes = std::max(axes, modes.axes(mode).size());
    if (axes > most_axes) {
        fail("--method active: learns limit states of up to {} variables, not {}", most_axes, axes);
    }
    const std::size_t count = 12 + 2 * axes;
    if (settings.max_calls < static_cast<double>(count)) {
        fail("--max-calls: active learning of this study starts with {} calls", count);
    }
    const double reach = std::min(5.0, 8.0 / std::sqrt(static_cast<double>(axes)));
    Matrix points = scrambled_sobol(count, modes.dimension(), settings.random);
    for (std::size_t k = 0; k < count * modes.dimension(); ++k) {
        points[0][k] =
            k < (count - 1) * modes.dimension() ? reach * (2.0 * points[0][k] - 1.0) : 0.0;
    }
    return points;
}

/// Returns false if the calls ran out first.
bool learn(Learner& learner, const Settings& settings, std::vector<Stage>& stages) {
    constexpr double negligible = 1e-20;
    constexpr int confirmations = 2;  // Further calls that must leave the doubt settled.
    const auto out_of_calls = [&] {
        return static_cast<double>(learner.calls()) >= settings.max_calls;
    };
    for (int settled_rounds = 0;;) {
        const Analysis possible = learner.analyse(-search_sds, 0.2, learner.calls());
        if (possible.system.pf < negligible) return true;
        const FailureSample candidates = possible.failures.thinned(3000.0);
        const std::size_t end = learner.calls() + 2 + learner.calls() / 10;
        for (bool fresh = true; learner.calls() < end; fresh = false) {
            const Doubt doubt = learner.doubt_about(candidates);
            const bool settled = doubt.doubtful <= 2.0 * settings.cov * doubt.failing.pf;
            if (settled && !fresh) break;
            stages.push_back({static_cast<double>(learner.calls()), doubt.failing});
            settled_rounds = settled ? settled_rounds + 1 : 0;
            if (settled_rounds > confirmations || out_of_calls()) return settled;
            learner.call(single_row(candidates.points.row(doubt.next)));
        }
    }
}

void widen(Probability& middle, const Probability& least, const Probability& most) {
    middle.low = std::min(middle.low, least.low);
    middle.high = std::max(middle.high, most.high);
    middle.cov = (middle.high - middle.low) / (2.0 * normal_quantile(0.975) * middle.pf);
    if (middle.pf == 0.0) middle.cov = not_a_number;
}

}  // namespace

Analysis analyse_by_learning(const FailureModes& modes, const Settings& settings) {
    Learner learner(modes, settings);
    learner.call(first_points(modes, settings));
    std::vector<Stage> stages;
    const bool settled = learn(learner, settings, stages);

    const double cov = std::max(0.002, settings.cov / 5.0);
    Analysis analysis = learner.analyse(0.0, cov, 0);
    const Analysis least = learner.analyse(interval_sds, cov, 0);
    const Analysis most = learner.analyse(-interval_sds, cov, 0);
    analysis.method = "active";
    analysis.convergence = std::move(stages);
    widen(analysis.system, least.system, most.system);
    for (std::size_t mode = 0; mode < modes.count(); ++mode) {
        analysis.modes[mode].method = "active";
        widen(analysis.modes[mode].probability, least.modes[mode].probability,
              most.modes[mode].probability);
    }
    if (!settled && settings.cov > 0.0) {
        analysis.warnings.push_back(
            fmt::format("active learning had not settled the failure boundary after {} calls",
                        learner.calls()));
    }
    return analysis;
}

}  // namespace sparcap::tool::study
