#include "train/choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sparcap::tool {
namespace {

constexpr int blend_steps = 8;
constexpr int resamples = 16;
constexpr std::size_t most_resampled_rows = 10'000;

/// A costlier model must cut the loss by this much. Held-out runs of a series are few, and
/// flexible models extrapolate badly to the next one, so there it must be by far more.
double required_gain(const Task& task) { return task.folds.run_starts.empty() ? 0.005 : 0.25; }

Recipe without_variance(Recipe recipe) {
    recipe.variance = false;
    return recipe;
}

Cost cost_of(const Task& task, const std::vector<const Trial*>& trials,
             const std::vector<double>& shares) {
    Cost cost;
    for (std::size_t t = 0; t < trials.size(); ++t) {
        if (shares[t] > 0.0) cost += without_variance(trials[t]->recipe).cost(task.extent());
    }
    return cost;
}

/// Greedy selection with replacement, which adds 1 to the votes in all.
void vote(const Task& task, const std::vector<const Trial*>& trials,
          const std::vector<std::size_t>& rows, std::vector<double>& votes) {
    std::vector<double> sum(rows.size());
    for (int step = 1; step <= blend_steps; ++step) {
        std::size_t best = 0;
        double least = HUGE_VAL;
        for (std::size_t t = 0; t < trials.size(); ++t) {
            std::vector<double> with_it = votes;
            with_it[t] = 1.0;
            if (!cost_of(task, trials, with_it).within(task.budget)) continue;
            double squares = 0.0;
            for (std::size_t r = 0; r < rows.size(); ++r) {
                const std::size_t i = rows[r];
                const double error = (sum[r] + trials[t]->means[0][i]) / step - task.sample.y(0, i);
                squares += task.sample.weights[i] * error * error;
            }
            if (squares < least) std::tie(least, best) = std::pair(squares, t);
        }
        votes[best] += 1.0 / blend_steps;
        for (std::size_t r = 0; r < rows.size(); ++r) sum[r] += trials[best]->means[0][rows[r]];
    }
}

/// Votes on resamples of the rows, so that a model which wins by a few rows does not take all.
std::vector<double> blend_shares(const Task& task, const std::vector<const Trial*>& trials,
                                 const std::vector<std::size_t>& rows) {
    std::vector<double> shares(trials.size());
    vote(task, trials, rows, shares);
    Draws draws(1);
    std::vector<std::size_t> drawn(rows.size());
    for (int i = 1; i < resamples && rows.size() <= most_resampled_rows; ++i) {
        for (std::size_t& row : drawn) row = rows[draws.below(rows.size())];
        vote(task, trials, drawn, shares);
    }
    // A smaller share is not worth its model's cost.
    const double least = std::accumulate(shares.begin(), shares.end(), 0.0) / (2 * blend_steps);
    for (double& share : shares) share = share < least ? 0.0 : share;
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= total;
    return shares;
}

Choice blend(const Task& task, const std::vector<const Trial*>& leaders) {
    Choice choice{{}, {std::vector<double>(task.sample.size())}, {}};
    for (std::size_t fold = 0; fold < task.folds.count; ++fold) {
        const std::vector<double> shares =
            blend_shares(task, leaders, task.folds.rows_outside(fold));
        for (const std::size_t i : task.folds.rows_in(fold)) {
            for (std::size_t t = 0; t < leaders.size(); ++t) {
                if (shares[t] > 0.0) choice.means[0][i] += shares[t] * leaders[t]->means[0][i];
            }
        }
    }
    const std::vector<double> shares =
        blend_shares(task, leaders, task.folds.rows_outside(task.folds.count));
    for (std::size_t t = 0; t < leaders.size(); ++t) {
        if (shares[t] == 0.0) continue;
        Recipe recipe = without_variance(leaders[t]->recipe);
        std::vector<double> others = shares;
        others[t] = 0.0;
        Cost with_variance = cost_of(task, leaders, others);
        with_variance += leaders[t]->recipe.cost(task.extent());
        if (choice.sds.empty() && with_variance.within(task.budget)) {
            recipe = leaders[t]->recipe;
            choice.sds = leaders[t]->sds;
        }
        choice.members.push_back({leaders[t], recipe, shares[t]});
    }
    std::stable_sort(choice.members.begin(), choice.members.end(),
                     [](const auto& a, const auto& b) { return a.share > b.share; });
    return choice;
}

/// A model with three times the best error still deserves a tenth if its errors are its own. A
/// polynomial could spoil the blend with one wild extrapolation. Networks differ by their random
/// starts, and trees by how they split, so a runner-up of each enters too.
std::vector<const Trial*> blend_entrants(const std::vector<Trial>& trials,
                                         const std::vector<const Trial*>& leaders) {
    const double least = leaders.front()->loss;
    std::vector<const Trial*> entrants;
    for (const Trial* leader : leaders) {
        const bool risky = leader->recipe.family == Family::poly && leader->recipe.depth > 2;
        if (leader->loss <= (risky ? 1.0 : 3.0) * least) entrants.push_back(leader);
    }
    // One family alone is what `--model` asked for, and stays one model.
    if (leaders.size() == 1) return entrants;
    for (const Trial* leader : leaders) {
        const Recipe& first = leader->recipe;
        const Trial* second = nullptr;
        for (const Trial& trial : trials) {
            if (&trial == leader || trial.recipe.family != first.family) continue;
            const bool differs =
                first.family == Family::mlp || trial.recipe.random_splits != first.random_splits;
            if (!differs || trial.loss > 1.5 * least) continue;
            if (second == nullptr || trial.loss < second->loss) second = &trial;
        }
        if (second != nullptr) entrants.push_back(second);
    }
    return entrants;
}

}  // namespace

Choice choose(const Task& task, const std::vector<Trial>& trials) {
    const std::vector<const Trial*> leaders = family_leaders(trials);
    // The floor stands for float32: below it, all losses are rounding.
    const auto is_clearly_below = [&](double loss, double other) {
        return loss + 1e-6 < (1.0 - required_gain(task)) * other;
    };
    const auto work = [&](const Trial& trial) {
        return trial.recipe.cost(task.extent()).instructions;
    };
    const Trial* single = leaders.front();
    for (const Trial& trial : trials) {
        if (is_clearly_below(leaders.front()->loss, trial.loss)) continue;
        if (std::pair(work(trial), trial.loss) < std::pair(work(*single), single->loss)) {
            single = &trial;
        }
    }
    const std::vector<const Trial*> members = blend_entrants(trials, leaders);
    if (members.size() > 1) {
        Choice blended = blend(task, members);
        // The best trial won on the very rows that score it, and the blend did not. In a table
        // that flatters it, the more so on few rows, so a near tie goes to the blend.
        const double loss = task.loss(blended.means);
        const double luck = std::max(0.03, 2.0 / std::sqrt(task.sample.size()));
        const double flattery = task.folds.run_starts.empty() ? 1.0 + luck : 1.0;
        if (blended.members.size() > 1 &&
            is_clearly_below(loss, flattery * leaders.front()->loss)) {
            return blended;
        }
    }
    return {{{single, single->recipe, 1.0}}, single->means, single->sds};
}

}  // namespace sparcap::tool
