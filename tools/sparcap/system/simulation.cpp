#include "system/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "study/random.hpp"
#include "study/special.hpp"
#include "system/dynamics.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::uint64_t most_work = 600'000'000;
constexpr std::uint64_t work_of_a_draw = 8;

std::vector<bool> constant_events(const Tree& tree) {
    std::vector<bool> constant;
    constant.reserve(tree.nodes.size());
    // One that a sequence holds back fails later, as soon as it may.
    for (const Node& node : tree.nodes)
        constant.push_back(node.life.is_constant() && !node.restricted);
    return constant;
}

/// One history. Each event has a lifetime of full use, which it uses up at its pace.
class History {
public:
    History(const Tree& tree, const NodeIds& outputs)
        : tree_(tree), dynamics_(tree, outputs, {}, constant_events(tree)) {
        const std::size_t count = dynamics_.sources().size();
        lifetimes_.resize(count);
        ages_.resize(count);
        speeds_.resize(count);
    }

    void start(study::Random& random) {
        std::vector<std::uint32_t> failed;
        for (std::uint32_t source = 0; source < ages_.size(); ++source) {
            lifetimes_[source] = event(source).life.quantile(random.uniform());
            ages_[source] = 0.0;
            if (lifetimes_[source] == 0.0 && !event(source).restricted) failed.push_back(source);
        }
        own_work_ += work_of_a_draw * ages_.size();
        state_ = dynamics_.start(failed);
        time_ = 0.0;
        top_failed_at_ = has_failed(tree_.top) ? 0.0 : infinity;
        find_speeds();
    }

    void run_until(double end) {
        while (fail_next(end)) {
        }
    }

    /// Infinite if the top never fails.
    double life() {
        while (!dynamics_.is_settled(state_, tree_.top) && fail_next(infinity)) {
        }
        return top_failed_at_;
    }

    bool has_failed(NodeId node) const { return dynamics_.has_failed(state_, node); }

    /// The summed hazards of the events that would now fail the top. Its mean over the histories
    /// with a sound top is the failure rate, without the bias of counting failures in a window.
    double critical_hazard() {
        double sum = 0.0;
        for (std::uint32_t source = 0; source < ages_.size(); ++source) {
            if (speeds_[source] == 0.0 || event(source).life.is_constant()) continue;
            trial_ = state_;
            dynamics_.fail(trial_, source);
            if (!dynamics_.has_failed(trial_, tree_.top)) continue;
            const Chance chance = event(source).life.at(ages_[source]);
            if (chance.sound > 0.0) sum += speeds_[source] * chance.density / chance.sound;
        }
        return sum;
    }

    std::uint64_t work() const { return own_work_ + dynamics_.work(); }

private:
    const Node& event(std::uint32_t source) const {
        return tree_.nodes[dynamics_.sources()[source]];
    }

    void find_speeds() {
        const std::vector<Pace>& paces = dynamics_.paces(state_);
        for (std::uint32_t source = 0; source < ages_.size(); ++source) {
            const bool waits = paces[source] == Pace::waiting && !event(source).life.is_constant();
            speeds_[source] = paces[source] == Pace::stopped ? 0.0
                              : waits                        ? event(source).dormancy
                                                             : 1.0;
        }
    }

    /// Goes on to the next failure, or to `end` if there is none before.
    bool fail_next(double end) {
        double wait = infinity;
        std::uint32_t next = 0;
        for (std::uint32_t source = 0; source < ages_.size(); ++source) {
            if (speeds_[source] == 0.0) continue;
            const double left = std::max(lifetimes_[source] - ages_[source], 0.0) / speeds_[source];
            if (left < wait) next = source;
            wait = std::min(wait, left);
        }
        own_work_ += ages_.size();
        const bool fails = wait < infinity && time_ + wait <= end;
        if (!fails && end == infinity) return false;
        if (!fails) wait = end - time_;
        for (std::size_t source = 0; source < ages_.size(); ++source) {
            ages_[source] += wait * speeds_[source];
        }
        time_ = fails ? time_ + wait : end;
        if (!fails) return false;
        dynamics_.fail(state_, next);
        if (has_failed(tree_.top)) top_failed_at_ = std::min(top_failed_at_, time_);
        find_speeds();
        return true;
    }

    const Tree& tree_;
    Dynamics dynamics_;
    Dynamics::State state_, trial_;
    std::vector<double> lifetimes_, ages_, speeds_;
    double time_ = 0.0;
    double top_failed_at_ = infinity;
    std::uint64_t own_work_ = 0;
};

Estimate mean_of(const std::vector<double>& values) {
    if (values.size() < 2) return {};
    const auto count = static_cast<double>(values.size());
    double mean = 0.0;
    for (const double value : values) mean += value / count;
    if (mean == infinity) return {Method::simulation, infinity, infinity, infinity};
    if (!(mean > 0.0)) return {};
    double squares = 0.0;
    for (const double value : values) squares += std::pow(value / mean - 1.0, 2);
    const double margin = 1.96 * mean * std::sqrt(squares / (count - 1.0) / count);
    return {Method::simulation, mean, std::max(mean - margin, 0.0), mean + margin};
}

class Simulation {
public:
    Simulation(const Tree& tree, const SimulationPlan& plan)
        : tree_(tree),
          plan_(plan),
          history_(tree, outputs_of(tree, plan)),
          failed_(plan.subjects.size()),
          alone_(plan.subjects.size()),
          with_top_(plan.subjects.size()) {
        for (const Evidence& found : tree.evidence) stops_.push_back(time_of(found));
        if (plan.time) stops_.push_back(*plan.time);
        std::sort(stops_.begin(), stops_.end());
        stops_.erase(std::unique(stops_.begin(), stops_.end()), stops_.end());
    }

    Simulated run() {
        study::Random random(plan_.seed);
        while (result_.samples < plan_.most_samples && history_.work() < most_work) {
            history_.start(random);
            if (play()) count();
        }
        if (result_.samples == 0) {
            fail(
                "{}: no simulated history agrees with the evidence on '{}' and the rest; it is "
                "impossible or too rare",
                tree_.evidence.front().place, tree_.nodes[tree_.evidence.front().node].name);
        }
        result_.mttf = mean_of(result_.lives);
        std::sort(result_.lives.begin(), result_.lives.end());
        if (plan_.time) sum_up();
        return result_;
    }

private:
    static double time_of(const Evidence& found) {
        return found.failed_by < infinity ? found.failed_by : found.sound_at;
    }

    static NodeIds outputs_of(const Tree& tree, const SimulationPlan& plan) {
        NodeIds outputs = {tree.top};
        outputs.insert(outputs.end(), plan.subjects.begin(), plan.subjects.end());
        for (const Evidence& found : tree.evidence) outputs.push_back(found.node);
        return outputs;
    }

    /// Returns whether the history agrees with the evidence.
    bool play() {
        hazard_.reset();
        for (const double stop : stops_) {
            history_.run_until(stop);
            for (const Evidence& found : tree_.evidence) {
                const bool failed = found.failed_by < infinity;
                if (time_of(found) == stop && history_.has_failed(found.node) != failed)
                    return false;
            }
            if (stop != plan_.time) continue;
            top_failed_ = history_.has_failed(tree_.top);
            for (std::size_t i = 0; i < failed_.size(); ++i) {
                failed_[i] = history_.has_failed(plan_.subjects[i]) ? 1 : 0;
            }
            if (plan_.has_life && !top_failed_ && may_spend(rate_work_)) {
                rate_work_ -= history_.work();
                hazard_ = history_.critical_hazard();
                rate_work_ += history_.work();
            }
        }
        return true;
    }

    /// The rate and the mean life cost more than the rest, so only the first histories give them.
    bool may_spend(std::uint64_t spent) const { return !plan_.time || spent < most_work / 3; }

    void count() {
        ++result_.samples;
        result_.failures += top_failed_ ? 1 : 0;
        for (std::size_t i = 0; i < failed_.size(); ++i)
            (top_failed_ ? with_top_ : alone_)[i] += failed_[i];
        if (hazard_) hazards_.push_back(*hazard_);
        if (plan_.has_life && may_spend(life_work_)) {
            life_work_ -= history_.work();
            result_.lives.push_back(history_.life());
            life_work_ += history_.work();
        }
    }

    void sum_up() {
        const auto ratio = [](std::size_t part, std::size_t whole) {
            return static_cast<double>(part) / static_cast<double>(whole);
        };
        result_.probability = share_of(result_.failures, result_.samples);
        result_.failure_rate = mean_of(hazards_);
        for (std::size_t i = 0; i < failed_.size(); ++i) {
            const std::size_t failures = alone_[i] + with_top_[i];
            const double if_failed = ratio(with_top_[i], failures);
            const double if_sound =
                ratio(result_.failures - with_top_[i], result_.samples - failures);
            result_.subjects.push_back({tree_.nodes[plan_.subjects[i]].name,
                                        ratio(failures, result_.samples), if_failed, if_sound,
                                        if_failed - if_sound});
        }
    }

    const Tree& tree_;
    const SimulationPlan& plan_;
    History history_;
    std::vector<double> stops_;
    // Of the history in hand, at the time asked about.
    std::vector<std::size_t> failed_;
    bool top_failed_ = false;
    std::optional<double> hazard_;

    std::vector<std::size_t> alone_, with_top_;
    std::vector<double> hazards_;
    std::uint64_t rate_work_ = 0, life_work_ = 0;
    Simulated result_;
};

}  // namespace

Estimate share_of(std::size_t hits, std::size_t count) {
    const auto k = static_cast<double>(hits);
    const auto n = static_cast<double>(count);
    return {Method::simulation, k / n, hits == 0 ? 0.0 : study::beta_quantile(k, n - k + 1, 0.025),
            hits == count ? 1.0 : study::beta_quantile(k + 1, n - k, 0.975)};
}

Simulated simulate(const Tree& tree, const SimulationPlan& plan) {
    return Simulation(tree, plan).run();
}

}  // namespace sparcap::tool::system
