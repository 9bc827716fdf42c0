#include "train/train.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/parallel.hpp"
#include "train/choice.hpp"
#include "train/fit.hpp"

namespace sparcap::tool {
namespace {

/// The search's effort for all outputs together, and the least for one.
constexpr double total_seconds = 60.0;
constexpr double least_seconds = 12.0;
constexpr std::size_t most_final_rows = 100'000;

/// The budget of a whole model, and what is spent before any part.
class Allowance {
public:
    Allowance(const TrainOptions& options, const ModelContents& frame, std::size_t tasks)
        : whole_(target_budget(options.target)),
          frame_(ModelFile(write_model(frame), "the new model").cost()),
          tasks_(std::max<std::size_t>(tasks, 1)) {
        whole_.flash_bytes = options.max_flash.value_or(whole_.flash_bytes);
        whole_.ram_bytes = options.max_ram.value_or(whole_.ram_bytes);
        whole_.instructions = options.max_instructions.value_or(whole_.instructions);
        frame_.flash_bytes += 4;  // The parts' section may need padding.
        if (tasks == 0 && !frame_.within(whole_)) refuse({});
    }

    const Cost& whole() const { return whole_; }

    Cost for_each_task() const {
        if (!frame_.within(whole_)) return {};
        return {(whole_.flash_bytes - frame_.flash_bytes) / tasks_,
                whole_.ram_bytes - frame_.ram_bytes,
                (whole_.instructions - frame_.instructions) / tasks_};
    }

    [[noreturn]] void refuse(const Cost& least) const {
        fail(
            "no model fits the budget of {} bytes of flash, {} of RAM and {} instructions; the "
            "smallest needs --max-flash {} --max-ram {} --max-instructions {}",
            whole_.flash_bytes, whole_.ram_bytes, whole_.instructions,
            frame_.flash_bytes + tasks_ * least.flash_bytes, frame_.ram_bytes + least.ram_bytes,
            frame_.instructions + tasks_ * least.instructions);
    }

private:
    Cost whole_;
    Cost frame_;
    std::size_t tasks_;
};

std::vector<double> rescaled(std::vector<double> values, double scale, double offset = 0.0) {
    for (double& value : values) value = offset + scale * value;
    return values;
}

void describe_choice(const Choice& choice, OutputResult& result) {
    const Recipe& first = choice.members.front().recipe;
    result.model = choice.members.size() > 1 ? "blend" : first.family_name();
    result.settings = choice.members.size() > 1 ? "" : first.text();
    for (std::size_t i = 0; choice.members.size() > 1 && i < choice.members.size(); ++i) {
        result.settings += fmt::format("{}{:.2f} {}", i > 0 ? " + " : "", choice.members[i].share,
                                       choice.members[i].recipe.family_name());
    }
}

/// Fills in the result of the task's nth output.
void assess(const Task& task, std::size_t nth, const std::vector<Trial>& trials,
            const Choice& choice, const ModelContents::Output& scaling, OutputResult& result) {
    const auto physical = [&](const HeldOut& means) {
        return rescaled(means[nth], scaling.scale, scaling.offset);
    };
    describe_choice(choice, result);
    result.held_out = physical(choice.means);
    if (!choice.sds.empty() && scaling.scale > 0.0) {
        result.sd_factor = sd_factor(task.truth(nth), choice.means[nth], choice.sds[nth]);
        result.held_out_sd = rescaled(choice.sds[nth], scaling.scale * result.sd_factor);
    }
    std::vector<std::pair<double, std::size_t>> ranking;
    for (std::size_t t = 0; t < trials.size(); ++t) ranking.emplace_back(trials[t].loss, t);
    std::sort(ranking.begin(), ranking.end());
    for (const auto& place : ranking) {
        const Trial& trial = trials[place.second];
        result.candidates.push_back({trial.recipe.family_name(), trial.recipe.text(),
                                     errors_of(result.truth, physical(trial.means), task.folds),
                                     trial.recipe.cost(task.extent())});
        for (const Choice::Member& member : choice.members) {
            if (member.trial == &trial) result.candidates.back().share = member.share;
        }
    }
}

void warn_of_compromises(const Task& task, const Choice& choice, const TrainOptions& options,
                         std::vector<std::string>& warnings) {
    if (options.model == "auto") return;
    const Recipe& recipe = choice.members.front().recipe;
    const bool keeps_rows = recipe.family == Family::gp || recipe.family == Family::svr;
    if (keeps_rows && recipe.size < task.sample.size()) {
        warnings.push_back(fmt::format("{}: --model {} uses {} of the {} rows; sgpr uses them all",
                                       task.name, options.model, recipe.size, task.sample.size()));
    }
    if ((recipe.family == Family::gp || recipe.family == Family::sgpr) && !recipe.variance &&
        !options.no_sd) {
        warnings.push_back(task.name + ": the standard deviation is left out, to fit the budget");
    }
}

/// A chosen recipe, waiting to be fitted to all rows.
struct FinalFit {
    std::size_t first_output;
    Recipe recipe;
    double share;
    Fit fit = {};
};

Fit fit_chosen(std::vector<FinalFit> chosen, const Features& features, std::size_t outputs_each,
               const TrainOptions& options) {
    if (options.progress) options.progress("fitting the chosen models to all rows");
    run_in_parallel(chosen.size(), options.threads, [&](std::size_t i) {
        const Sample sample =
            weighted_outputs(features, chosen[i].first_output, outputs_each, options);
        chosen[i].fit = fit_recipe(chosen[i].recipe, sample.thinned(most_final_rows), options.seed);
    });
    Fit total{{}, std::vector<double>(features.frame.outputs.size())};
    for (const FinalFit& member : chosen) total.add(member.fit, member.share, member.first_output);
    return total;
}

/// Each output as if it were constant.
std::vector<OutputResult> blank_results(const Dataset& data, const Features& features) {
    std::vector<OutputResult> results(data.outputs.size());
    for (std::size_t o = 0; o < results.size(); ++o) {
        results[o].name = data.outputs[o].name;
        results[o].unit = data.outputs[o].unit;
        results[o].model = "constant";
        for (const std::size_t row : features.rows) {
            results[o].truth.push_back(data.row(row)[data.inputs.size() + o]);
        }
        results[o].held_out.assign(features.rows.size(), features.frame.outputs[o].offset);
    }
    return results;
}

std::string assemble(ModelContents contents, Fit fit, const std::vector<OutputResult>& results) {
    contents.parts = std::move(fit.parts);
    for (std::size_t o = 0; o < results.size(); ++o) {
        ModelContents::Output& output = contents.outputs[o];
        output.offset += output.scale * fit.biases[o];
        if (!results[o].held_out_sd.empty()) output.sd_scale = output.scale * results[o].sd_factor;
        output.family = results[o].model;
        output.rmse = results[o].errors.rmse;
        output.r2 = results[o].errors.r2;
    }
    return write_model(contents);
}

}  // namespace

TrainResult train(const Dataset& data, const TrainOptions& options) {
    std::vector<std::string> warnings = data.warnings;
    const Features features =
        make_features(data, memory_layout(options.memory_s, data.rate_hz), warnings);
    const Folds folds = make_folds(data, features, options.folds, options.seed);

    const std::size_t outputs_each = options.joint ? data.outputs.size() : 1;
    std::vector<std::size_t> first_outputs;
    for (std::size_t o = 0; o < data.outputs.size(); o += outputs_each) {
        if (options.joint || features.frame.outputs[o].scale > 0.0) first_outputs.push_back(o);
    }
    const Allowance allowance(options, features.frame, first_outputs.size());
    const SearchSpace space(options, {features.rows.size(), features.sample.x.rows, outputs_each},
                            allowance.for_each_task());

    std::vector<OutputResult> results = blank_results(data, features);
    std::vector<FinalFit> chosen;
    for (const std::size_t first : first_outputs) {
        if (space.first_recipes().empty()) allowance.refuse(space.least_cost());
        const double seconds = total_seconds / static_cast<double>(first_outputs.size());
        const Task task{options.joint ? "all outputs" : data.outputs[first].name,
                        weighted_outputs(features, first, outputs_each, options), folds,
                        allowance.for_each_task(),
                        options.effort * std::max(seconds, least_seconds)};
        const std::vector<Trial> trials = search(task, space, options);
        const Choice choice = choose(task, trials);
        for (std::size_t nth = 0; nth < outputs_each; ++nth) {
            assess(task, nth, trials, choice, features.frame.outputs[first + nth],
                   results[first + nth]);
        }
        warn_of_compromises(task, choice, options, warnings);
        for (const Choice::Member& member : choice.members) {
            chosen.push_back({first, member.recipe, member.share});
        }
    }
    for (OutputResult& result : results) {
        result.errors = errors_of(result.truth, result.held_out, folds);
    }
    Fit fit = fit_chosen(std::move(chosen), features, outputs_each, options);
    return {ModelFile(assemble(features.frame, std::move(fit), results), "the new model"),
            std::move(results),
            features.rows.size(),
            data.rows() - features.rows.size(),
            folds.text,
            allowance.whole(),
            std::move(warnings)};
}

}  // namespace sparcap::tool
