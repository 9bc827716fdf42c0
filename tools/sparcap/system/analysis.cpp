#include "system/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "system/diagnosis.hpp"
#include "system/evidence.hpp"
#include "system/simulation.hpp"
#include "system/timeline.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::size_t course_points = 60;
/// Bounds that are closer than this share of the probability need no simulation beside them.
constexpr double close_bounds = 0.05;
/// With fewer simulated failures than this, a diagnosis is too rough to prefer or to trust.
constexpr std::size_t enough_failures = 400;

double width_of(const Estimate& estimate) { return estimate.high - estimate.low; }

class Analysis {
public:
    Analysis(Tree tree, const AnalysisOptions& options)
        : tree_(std::move(tree)), options_(options) {
        const NodeIds causes = causes_first(tree_, {tree_.top});
        timed_ = std::any_of(causes.begin(), causes.end(),
                             [&](NodeId id) { return !tree_.nodes[id].life.is_constant(); });
        has_life_ = timed_ && !tree_.snapshot && !may_recover(tree_)[tree_.top];
        time_ = tree_.time || timed_ ? tree_.time : 0.0;
        describe();
        absorb_evidence(tree_);
    }

    SystemResult run() {
        if (tree_.evidence.empty()) {
            try {
                Allowance allowance = options_.allowance;
                solve(Network(tree_, tree_.top, time_.value_or(0.0), allowance));
            } catch (const TooLarge&) {
                // What is still missing is simulated.
            }
        }
        const bool loose =
            time_ && (!is_close(result_.probability) || result_.diagnosis == Method::none);
        if (loose || (has_life_ && result_.mttf.method == Method::none)) simulate_the_rest();
        warn();
        return result_;
    }

private:
    static bool is_close(const Estimate& estimate) {
        return width_of(estimate) <= close_bounds * estimate.value;
    }

    void describe() {
        result_.top = tree_.nodes[tree_.top].name;
        result_.time = tree_.time;
        result_.in_years = tree_.from_study;
        result_.files = tree_.files;
        result_.warnings = tree_.warnings;
        for (const Evidence& found : tree_.evidence) {
            result_.evidence.push_back(
                {tree_.nodes[found.node].name, found.sound_at, found.failed_by});
        }
        for (NodeId id = 0; id < tree_.nodes.size(); ++id) {
            const Node& node = tree_.nodes[id];
            if (node.name.empty()) continue;
            if (node.kind == Kind::event) {
                events_.push_back(id);
                result_.events.push_back({node.name});
            } else if (tree_.from_study && !node.inputs.empty() && id != tree_.top) {
                gates_.push_back(id);
                result_.gates.push_back({node.name});
            }
        }
    }

    /// A hair after the time, so that a finding made at that time counts.
    Chance top_for_rate(Timeline& timeline, double time) const {
        const bool inspected = std::any_of(
            result_.evidence.begin(), result_.evidence.end(), [&](const Finding& found) {
                return found.sound_at == time || found.failed_by == time;
            });
        return timeline.at(inspected ? time * (1.0 + 1e-6) : time).back();
    }

    static double rate_of(const Chance& top, const Network& network) {
        // Below this a chain does not keep its relative precision.
        const double least = network.has_chains() ? 1e-22 : 1e-280;
        return top.sound > least ? std::max(top.density / top.sound, 0.0) : not_a_number;
    }

    void solve(const Network& network) {
        result_.decisions = network.decision_count();
        result_.states = network.state_count();
        const Method method = network.is_exact() ? Method::exact : Method::bounds;
        Timeline timeline(network, Side::lower);
        std::vector<Chance> values;
        if (time_) {
            values = timeline.at(*time_);
            const double low = std::clamp(values.back().failed, 0.0, 1.0);
            result_.probability = Estimate::exactly(low);
            if (!network.is_exact()) {
                const double upper = Timeline(network, Side::upper).at(*time_).back().failed;
                const double high = std::clamp(upper, low, 1.0);
                result_.probability = {method, 0.5 * (low + high), low, high};
            }
            const double rate =
                has_life_ ? rate_of(top_for_rate(timeline, *time_), network) : not_a_number;
            if (!std::isnan(rate) && is_close(result_.probability)) {
                result_.failure_rate =
                    network.is_exact() ? Estimate::exactly(rate) : Estimate{method, rate};
            }
        }
        if (has_life_ && network.is_exact()) result_.mttf = Estimate::exactly(timeline.mean_life());
        if (options_.course && timed_ && !tree_.snapshot &&
            (!time_ ? network.is_exact() : is_close(result_.probability))) {
            follow_course(network);
        }
        if (!time_) return;
        NodeIds subjects = events_;
        subjects.insert(subjects.end(), gates_.begin(), gates_.end());
        set_diagnosis(method, diagnose(tree_, network, *time_, values, subjects));
    }

    void set_diagnosis(Method method, const std::vector<Diagnosis>& subjects) {
        const auto first_gate = subjects.begin() + static_cast<std::ptrdiff_t>(events_.size());
        result_.events.assign(subjects.begin(), first_gate);
        result_.gates.assign(first_gate, subjects.end());
        result_.diagnosis = method;
    }

    /// To the time asked about; without one, until most of what will fail has.
    std::vector<double> course_times() const {
        double end = time_.value_or(0.0);
        if (end == 0.0 && std::isfinite(result_.mttf.value)) end = 3.0 * result_.mttf.value;
        if (end == 0.0) {
            for (const Node& node : tree_.nodes) {
                const double late = node.life.quantile(0.95);
                if (std::isfinite(late)) end = std::max(end, late);
            }
        }
        std::vector<double> times;
        for (std::size_t i = 1; i <= course_points && end > 0.0; ++i) {
            times.push_back(end * (static_cast<double>(i) / course_points));
        }
        return times;
    }

    void follow_course(const Network& network) {
        Course course;
        course.times = course_times();
        Timeline lower(network, Side::lower);
        Timeline upper(network, Side::upper);
        for (const double time : course.times) {
            const double low = lower.at(time).back().failed;
            const double high = network.is_exact() ? low : upper.at(time).back().failed;
            course.probabilities.push_back(0.5 * (low + high));
            if (has_life_)
                course.failure_rates.push_back(rate_of(top_for_rate(lower, time), network));
            if (network.is_exact()) continue;
            course.lows.push_back(low);
            course.highs.push_back(high);
        }
        result_.course = course;
    }

    void count_course(const std::vector<double>& lives) {
        Course& course = result_.course;
        course.times = course_times();
        double before = 0.0;
        for (const double time : course.times) {
            const auto failed = std::upper_bound(lives.begin(), lives.end(), time) - lives.begin();
            const Estimate share = share_of(static_cast<std::size_t>(failed), lives.size());
            course.probabilities.push_back(share.value);
            course.lows.push_back(share.low);
            course.highs.push_back(share.high);
            const double rate =
                (std::log1p(-before) - std::log1p(-share.value)) / course.times.front();
            course.failure_rates.push_back(rate);
            before = share.value;
        }
    }

    void simulate_the_rest() {
        SimulationPlan plan{time_, has_life_, events_, options_.seed};
        plan.subjects.insert(plan.subjects.end(), gates_.begin(), gates_.end());
        const Simulated simulated = simulate(tree_, plan);
        result_.samples = simulated.samples;
        if (result_.mttf.method == Method::none) result_.mttf = simulated.mttf;
        if (options_.course && result_.course.times.empty() && !simulated.lives.empty()) {
            count_course(simulated.lives);
        }
        if (!time_) return;

        const Estimate bounds = result_.probability;
        const bool enough = simulated.failures >= enough_failures;
        if (result_.diagnosis == Method::none || (enough && !is_close(bounds))) {
            set_diagnosis(Method::simulation, simulated.subjects);
            if (!enough) {
                result_.warnings.push_back(
                    fmt::format("the system failed in only {} of {} simulated histories, so the "
                                "posteriors and importances are rough",
                                simulated.failures, simulated.samples));
            }
        }
        if (is_close(bounds)) return;
        result_.failure_rate = simulated.failure_rate;
        if (width_of(bounds) < width_of(simulated.probability)) return;
        Estimate& found = result_.probability = simulated.probability;
        if (bounds.method == Method::none) return;
        for (double* number : {&found.value, &found.low, &found.high}) {
            *number = std::clamp(*number, bounds.low, bounds.high);
        }
    }

    void warn() {
        std::vector<std::string>& warnings = result_.warnings;
        if (!time_)
            warnings.emplace_back("give --time for the probability, the rate and the posteriors");
        if (tree_.snapshot) {
            warnings.emplace_back(
                "some probabilities are not lifetime laws (repairs, tests or formulas of time), so "
                "there is no failure rate or MTTF");
        } else if (timed_ && !has_life_) {
            warnings.emplace_back(
                "through NOT or XOR the top can turn sound again, so it has no failure rate or "
                "MTTF");
        }
        if (result_.probability.method == Method::bounds) {
            warnings.emplace_back(
                "the tree is too large to solve exactly; the probability is the middle of its "
                "bounds");
        }
    }

    Tree tree_;
    const AnalysisOptions& options_;
    bool timed_ = false;     ///< Whether the top changes with time.
    bool has_life_ = false;  ///< Whether it has a time of failure.
    std::optional<double> time_;
    NodeIds events_, gates_;
    SystemResult result_;
};

}  // namespace

SystemResult analyse(Tree tree, const AnalysisOptions& options) {
    return Analysis(std::move(tree), options).run();
}

}  // namespace sparcap::tool::system
