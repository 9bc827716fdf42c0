#include "train/search_space.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "train/fit.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t most_terms = 2000;
constexpr std::size_t few_rows = 500;
constexpr std::size_t most_gp_rows = 2000;
constexpr std::size_t most_svr_rows = 4000;

std::uint32_t given_or(const std::optional<std::uint64_t>& flag, std::size_t usual) {
    return static_cast<std::uint32_t>(flag.value_or(usual));
}

bool agrees(const std::optional<std::uint64_t>& flag, std::uint32_t value) {
    return !flag || *flag == value;
}

void check_flags(const TrainOptions& options, std::size_t features) {
    const auto belongs_to = [&](bool given, const char* flag, const std::string& model) {
        if (given && options.model != model && options.model != "auto") {
            fail("{} is a setting of --model {}, not of {}", flag, model, options.model);
        }
    };
    belongs_to(options.inducing.has_value(), "--inducing", "sgpr");
    belongs_to(options.hidden.has_value(), "--hidden", "mlp");
    belongs_to(options.layers.has_value(), "--layers", "mlp");
    belongs_to(options.degree.has_value(), "--degree", "poly");
    belongs_to(options.trees.has_value(), "--trees", "trees");
    belongs_to(options.depth.has_value(), "--depth", "trees");
    belongs_to(!options.kernel.empty() && options.model != "gp", "--kernel", "sgpr");
    if (options.joint && options.model != "sgpr") fail("--joint needs --model sgpr");
    if (options.hidden && *options.hidden != padded(*options.hidden)) {
        fail("--hidden must be a multiple of 8, such as {}", padded(*options.hidden));
    }
    if (options.degree && term_count(features, *options.degree) > most_terms) {
        std::size_t degree = 1;
        while (term_count(features, degree + 1) <= most_terms) ++degree;
        fail("--degree {} gives more than {} terms in {} features; the most is --degree {}",
             *options.degree, most_terms, features, degree);
    }
}

}  // namespace

SearchSpace::SearchSpace(const TrainOptions& options, const Extent& extent, const Cost& budget)
    : options_(options), extent_(extent), budget_(budget), automatic_(options.model == "auto") {
    check_flags(options, extent.features);
}

std::vector<Recipe> SearchSpace::usual_recipes() const {
    const bool series = options_.memory_s > 0.0;
    const bool many = extent_.rows > most_gp_rows;
    std::vector<Recipe> recipes;
    for (std::uint32_t degree = 1; degree <= (options_.degree ? 1U : 3U); ++degree) {
        recipes.push_back({Family::poly, 0, given_or(options_.degree, degree), series_ridge});
    }
    Recipe trees{Family::trees, given_or(options_.trees, 400),
                 given_or(options_.depth, many ? 7 : 4)};
    recipes.push_back(trees);
    trees.random_splits = true;
    recipes.push_back(trees);
    for (const double decay : {0.03, 0.3}) {
        Recipe mlp{Family::mlp, given_or(options_.hidden, 32), given_or(options_.layers, 2), decay};
        // On few rows a lone network's score is mostly the luck of its start.
        if (automatic_ && !series && extent_.rows <= few_rows) mlp.members = 4;
        recipes.push_back(mlp);
    }
    for (std::size_t k = 0; k < kernel_names().size(); ++k) {
        Recipe gp{Family::sgpr, given_or(options_.inducing, 64)};
        gp.kernel = static_cast<PartKind>(k);
        gp.variance = !options_.no_sd;
        // The inducing points suit the cheapest kernel unless it is `auto` that compares them.
        if (automatic_ || k == 0 || !options_.kernel.empty()) recipes.push_back(gp);
        gp.family = Family::gp;
        gp.size = static_cast<std::uint32_t>(std::min(extent_.rows, most_gp_rows));
        if (!(automatic_ && many)) recipes.push_back(gp);
    }
    recipes.push_back(
        {Family::svr, static_cast<std::uint32_t>(std::min(extent_.rows, most_svr_rows)), 0, 0.1});

    for (Recipe& recipe : recipes) recipe.trend = series && recipe.family != Family::poly;
    recipes.erase(std::remove_if(recipes.begin(), recipes.end(),
                                 [&](const Recipe& recipe) { return !allows(recipe); }),
                  recipes.end());
    return recipes;
}

bool SearchSpace::allows(const Recipe& recipe) const {
    if (!automatic_ && recipe.family_name() != options_.model) return false;
    const bool right_kernel =
        options_.kernel.empty() ||
        options_.kernel == kernel_names()[static_cast<std::size_t>(recipe.kernel)];
    switch (recipe.family) {
        case Family::poly:
            return agrees(options_.degree, recipe.depth) && recipe.depth > 0 &&
                   recipe.depth <= model_format::most_degree && recipe.penalty > 1e-11 &&
                   recipe.penalty < 1e3 &&
                   (recipe.depth == 1 || options_.degree ||
                    term_count(extent_.features, recipe.depth) <
                        std::min<std::size_t>(2 * extent_.rows, 1000));
        case Family::trees:
            return agrees(options_.trees, recipe.size) && agrees(options_.depth, recipe.depth) &&
                   recipe.size > 0 && recipe.depth > 0 && recipe.depth <= 10;
        case Family::mlp:
            return agrees(options_.hidden, recipe.size) && agrees(options_.layers, recipe.depth) &&
                   recipe.size <= std::max(128U, given_or(options_.hidden, 0));
        case Family::sgpr:
            return right_kernel && agrees(options_.inducing, recipe.size) &&
                   recipe.size <= std::max(512U, given_or(options_.inducing, 0));
        case Family::gp:
            return right_kernel;
        case Family::svr:
            return true;
    }
    return false;
}

std::optional<Recipe> SearchSpace::shrunk(const Recipe& recipe) const {
    const std::optional<Recipe> next = recipe.smaller(extent_);
    if (next && allows(*next)) return next;
    // Where a flag fixes one dimension, the other may still give way.
    Recipe other = recipe;
    if (recipe.variance) {
        other.variance = false;
    } else if (recipe.depth > 1 && next && next->depth == recipe.depth) {
        --other.depth;
    } else if (recipe.family == Family::trees) {
        other.size = recipe.size * 7 / 8;
    } else {
        return std::nullopt;
    }
    return allows(other) ? std::optional(other) : std::nullopt;
}

std::vector<Recipe> SearchSpace::first_recipes() const {
    std::vector<Recipe> recipes;
    for (const Recipe& usual : usual_recipes()) {
        std::optional<Recipe> recipe = usual;
        while (recipe && !recipe->cost(extent_).within(budget_)) recipe = shrunk(*recipe);
        // An exact process that has to drop rows is no match for a sparse one.
        if (!recipe || (automatic_ && usual.family == Family::gp && recipe->size < usual.size)) {
            continue;
        }
        recipes.push_back(*recipe);
    }
    return recipes;
}

Cost SearchSpace::least_cost() const {
    std::optional<Cost> least;
    for (const Recipe& usual : usual_recipes()) {
        for (std::optional<Recipe> recipe = usual; recipe; recipe = shrunk(*recipe)) {
            const Cost cost = recipe->cost(extent_);
            if (!least || cost.flash_bytes < least->flash_bytes) least = cost;
        }
    }
    return least.value_or(Cost{});
}

std::vector<Recipe> SearchSpace::variations(const Recipe& best) const {
    std::vector<Recipe> recipes;
    const auto vary = [&](auto Recipe::*setting, auto value) {
        recipes.emplace_back(best).*setting = value;
    };
    const auto vary_penalty = [&](double factor) {
        vary(&Recipe::penalty, best.penalty * factor);
        vary(&Recipe::penalty, best.penalty / factor);
    };
    if (best.family == Family::poly) {
        vary(&Recipe::depth, best.depth + 1);
        // A few runs say too little about the next for their ridge to be tuned on them.
        if (options_.memory_s == 0.0) vary_penalty(100.0);
    } else if (best.family == Family::trees) {
        vary(&Recipe::size, best.size * 5 / 2);
        vary(&Recipe::depth, best.depth + 2);
        vary(&Recipe::depth, best.depth > 2 ? best.depth - 2 : 1);
        vary(&Recipe::size, best.size * 2 / 5);
    } else if (best.family == Family::mlp && best.members == 1) {
        if (automatic_) vary(&Recipe::members, 4U);
        vary_penalty(std::sqrt(10.0));
        if (automatic_ && extent_.rows > most_gp_rows) vary(&Recipe::size, best.size * 2);
    } else if (best.family == Family::mlp) {
        vary_penalty(std::sqrt(10.0));
    } else if (best.family == Family::sgpr && automatic_ && 8 * best.size < extent_.rows) {
        vary(&Recipe::size, best.size * 2);
    } else if (best.family == Family::svr) {
        vary(&Recipe::sharpness, best.sharpness * 3);
        vary(&Recipe::sharpness, best.sharpness / 3);
        vary_penalty(5.0);
    }
    return recipes;
}

std::vector<Recipe> SearchSpace::neighbours(const Recipe& best) const {
    std::vector<Recipe> recipes;
    for (const Recipe& variation : variations(best)) {
        std::optional<Recipe> recipe = allows(variation) ? std::optional(variation) : std::nullopt;
        while (recipe && !recipe->cost(extent_).within(budget_)) recipe = shrunk(*recipe);
        if (recipe) recipes.push_back(*recipe);
    }
    return recipes;
}

}  // namespace sparcap::tool
