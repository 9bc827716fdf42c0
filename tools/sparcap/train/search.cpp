#include "train/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "io/error.hpp"
#include "io/parallel.hpp"
#include "train/fit.hpp"

namespace sparcap::tool {
namespace {

/// More rows than this in a fold would hardly change which recipe wins.
constexpr std::size_t most_fold_rows = 8000;
constexpr int most_rounds = 5;
constexpr double series_reach = 1.05;

bool same(const Recipe& a, const Recipe& b) { return a.family == b.family && a.text() == b.text(); }

void validate_fold(const Task& task, std::size_t fold, std::uint64_t seed, Trial& trial) {
    const std::vector<std::size_t> others = task.folds.rows_outside(fold);
    std::vector<std::size_t> seen = spread_indices(others.size(), most_fold_rows);
    for (std::size_t& index : seen) index = others[index];
    const std::vector<std::size_t> unseen = task.folds.rows_in(fold);
    Fit fit;
    try {
        fit = fit_recipe(trial.recipe, task.sample.subset(seen), seed + 1 + fold);
    } catch (const InputError&) {
        // The candidate loses. If it has no rival, the fit to all rows gives the error.
        for (std::vector<double>& means : trial.means) means[unseen.front()] = NAN;
        return;
    }
    const Predictions results = fit.predict(task.sample.subset(unseen).x, !trial.sds.empty());
    const std::size_t outputs = trial.means.size();
    for (std::size_t i = 0; i < results.means.size(); ++i) {
        trial.means[i % outputs][unseen[i / outputs]] = results.means[i];
        if (!trial.sds.empty()) trial.sds[i % outputs][unseen[i / outputs]] = results.sds[i];
    }
}

class Search {
public:
    Search(const Task& task, const TrainOptions& options) : task_(task), options_(options) {}

    /// Queues a recipe that is new, if the effort allows it or `regardless`.
    void propose(const Recipe& recipe, bool regardless) {
        for (const Trial& trial : trials_) {
            if (same(trial.recipe, recipe)) return;
        }
        Extent fold = task_.extent();
        fold.rows = std::min(fold.rows - fold.rows / task_.folds.count, most_fold_rows);
        const double effort = recipe.effort(fold) * static_cast<double>(task_.folds.count);
        if (!regardless && spent_ + effort > task_.seconds) return;
        spent_ += effort;
        const HeldOut blank(task_.sample.y.rows, std::vector<double>(task_.sample.size()));
        trials_.push_back({recipe, blank, recipe.variance ? blank : HeldOut{}});
    }

    /// Returns false if nothing was queued.
    bool validate_queued() {
        const std::size_t folds = task_.folds.count;
        const std::size_t jobs = (trials_.size() - validated_) * folds;
        std::mutex progress_lock;
        run_in_parallel(jobs, options_.threads, [&](std::size_t job) {
            Trial& trial = trials_[validated_ + job / folds];
            if (options_.progress) {
                const std::lock_guard<std::mutex> lock(progress_lock);
                options_.progress(fmt::format("{}: candidate {}, {} ({}), fold {} of {}",
                                              task_.name, validated_ + job / folds + 1,
                                              trial.recipe.family_name(), trial.recipe.text(),
                                              job % folds + 1, folds));
            }
            validate_fold(task_, job % folds, options_.seed, trial);
        });
        for (; validated_ < trials_.size(); ++validated_) {
            trials_[validated_].loss = task_.loss(trials_[validated_].means);
        }
        return jobs > 0;
    }

    /// Whether a validated trial of the family has at most `reach` times the least loss.
    bool is_within(double reach, Family family) const {
        double least = HUGE_VAL;
        double its_least = HUGE_VAL;
        for (std::size_t t = 0; t < validated_; ++t) {
            least = std::min(least, trials_[t].loss);
            if (trials_[t].recipe.family == family)
                its_least = std::min(its_least, trials_[t].loss);
        }
        return its_least <= reach * least;
    }

    std::vector<Trial>& trials() { return trials_; }

private:
    const Task& task_;
    const TrainOptions& options_;
    std::vector<Trial> trials_;
    std::size_t validated_ = 0;
    double spent_ = 0.0;
};

}  // namespace

std::vector<double> Task::truth(std::size_t output) const {
    std::vector<double> values(sample.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = sample.y(output, i);
    return values;
}

double Task::loss(const HeldOut& means) const {
    double total = 0.0;
    for (std::size_t output = 0; output < means.size(); ++output) {
        double squares = 0.0;
        for (std::size_t i = 0; i < sample.size(); ++i) {
            squares += sample.weights[i] * std::pow(means[output][i] - sample.y(output, i), 2);
        }
        total += std::sqrt(squares / static_cast<double>(sample.size()));
        if (folds.run_starts.empty()) continue;
        const double del_error = errors_of(truth(output), means[output], folds).del_error;
        if (!std::isnan(del_error)) total += del_error;
    }
    return std::isnan(total) ? HUGE_VAL : total;
}

std::vector<Trial> search(const Task& task, const SearchSpace& space, const TrainOptions& options) {
    Search search(task, options);
    // Every family gets one turn before any gets a second.
    const std::vector<Recipe> first = space.first_recipes();
    std::vector<bool> started(family_names().size());
    for (const Recipe& recipe : first) {
        const auto family = static_cast<std::size_t>(recipe.family);
        if (!started[family]) search.propose(recipe, search.trials().empty());
        started[family] = true;
    }
    // On a series a flexible model must win by far, which one that starts behind will not do.
    const bool series = options.memory_s > 0.0;
    if (series) search.validate_queued();
    for (const Recipe& recipe : first) {
        if (!series || search.is_within(series_reach, recipe.family)) search.propose(recipe, false);
    }
    search.validate_queued();

    for (int round = 1; round < most_rounds; ++round) {
        // Usual settings may be far from a family's best, so the field narrows by degrees.
        const double reach = series ? series_reach : 1.0 + 0.5 / round;
        std::vector<Recipe> next;
        for (const Trial* leader : family_leaders(search.trials())) {
            const Family family = leader->recipe.family;
            if (family != Family::poly && !search.is_within(reach, family)) continue;
            for (const Recipe& recipe : space.neighbours(leader->recipe)) next.push_back(recipe);
        }
        for (const Recipe& recipe : next) search.propose(recipe, false);
        if (!search.validate_queued()) break;
    }
    return std::move(search.trials());
}

std::vector<const Trial*> family_leaders(const std::vector<Trial>& trials) {
    std::vector<const Trial*> ranked;
    ranked.reserve(trials.size());
    for (const Trial& trial : trials) ranked.push_back(&trial);
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const Trial* a, const Trial* b) { return a->loss < b->loss; });
    std::vector<const Trial*> leaders;
    for (const Trial* trial : ranked) {
        const auto is_kin = [&](const Trial* other) {
            return other->recipe.family == trial->recipe.family;
        };
        if (std::none_of(leaders.begin(), leaders.end(), is_kin)) leaders.push_back(trial);
    }
    return leaders;
}

}  // namespace sparcap::tool
