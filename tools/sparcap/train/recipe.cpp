#include "train/recipe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sparcap::tool {
namespace {

constexpr PartShape linear{PartKind::network, 1, 0, 0};

std::string layers_text(std::uint32_t width, std::uint32_t layers) {
    std::string text = std::to_string(width);
    for (; layers > 1; --layers) text += fmt::format("-{}", width);
    return text;
}

const std::string& name_of(PartKind kernel) {
    return kernel_names()[static_cast<std::size_t>(kernel)];
}

std::string settings_text(const Recipe& recipe) {
    switch (recipe.family) {
        case Family::poly:
            return fmt::format("degree {}, ridge {:.0e}", recipe.depth, recipe.penalty);
        case Family::trees:
            return fmt::format("{} of depth {}{}", recipe.size, recipe.depth,
                               recipe.random_splits ? ", random splits" : "");
        case Family::mlp:
            return fmt::format("{}{}, decay {:.2g}",
                               recipe.members > 1 ? fmt::format("{} x ", recipe.members) : "",
                               layers_text(recipe.size, recipe.depth), recipe.penalty);
        case Family::sgpr:
            return fmt::format("{}, {} points", name_of(recipe.kernel), recipe.size);
        case Family::gp:
            return fmt::format("{}, {} rows", name_of(recipe.kernel), recipe.size);
        case Family::svr:
            return fmt::format("C {:.3g}, gamma {:.2g}/D, {} rows", 1.0 / recipe.penalty,
                               recipe.sharpness, recipe.size);
    }
    return {};
}

PartShape shape_of(const Recipe& recipe, const Extent& extent) {
    if (recipe.family == Family::trees) return {PartKind::trees, 1, recipe.size, recipe.depth};
    if (recipe.family == Family::mlp) return {PartKind::network, 1, recipe.size, recipe.depth};
    if (recipe.family == Family::poly) {
        const auto terms = static_cast<std::uint32_t>(term_count(extent.features, recipe.depth));
        return recipe.depth == 1 ? linear : PartShape{PartKind::polynomial, 1, terms, recipe.depth};
    }
    const std::uint32_t factors = recipe.family == Family::sgpr ? 2 : 1;
    return {recipe.kernel, static_cast<std::uint32_t>(extent.outputs),
            padded(std::min<std::size_t>(recipe.size, extent.rows)), recipe.variance ? factors : 0};
}

}  // namespace

const std::vector<std::string>& family_names() {
    static const std::vector<std::string> names{"poly", "trees", "mlp", "sgpr", "gp", "svr"};
    return names;
}

const std::vector<std::string>& kernel_names() {
    static const std::vector<std::string> names{"rbf", "matern52", "matern32"};
    return names;
}

const std::string& Recipe::family_name() const {
    return family_names()[static_cast<std::size_t>(family)];
}

std::string Recipe::text() const { return settings_text(*this) + (trend ? ", on a trend" : ""); }

Cost Recipe::cost(const Extent& extent) const {
    Cost total;
    for (std::size_t i = 0; trend && i < extent.outputs; ++i) {
        total += part_cost(linear, extent.features);
    }
    for (std::uint32_t i = 0; i < members; ++i) {
        total += part_cost(shape_of(*this, extent), extent.features);
    }
    return total;
}

double Recipe::effort(const Extent& extent) const {
    const auto rows = static_cast<double>(extent.rows);
    const auto features = static_cast<double>(extent.features);
    const double kept = std::min<double>(size, rows);
    switch (family) {
        case Family::poly:
            return 1e-10 * rows * std::pow(term_count(extent.features, depth), 2);
        case Family::trees:
            return 3e-9 * rows * size * depth * (features + 2);
        case Family::mlp:
            return 1.2e-7 * members * (rows + 150) * size * (features + (depth - 1) * size + 24);
        case Family::sgpr:
            return 0.2 + 1e-8 * (rows + 4 * kept) * kept * (kept + 3 * features + 60);
        case Family::gp:
            return 2e-9 * std::pow(std::min(kept, 1000.0), 2) * (kept + 10 * features + 200);
        case Family::svr:
            return 2e-8 * kept * kept;
    }
    return 0.0;
}

std::optional<Recipe> Recipe::smaller(const Extent& extent) const {
    Recipe next = *this;
    constexpr std::uint32_t group = model_format::group;
    const bool at_least_size = size <= group;
    if (members > 1) {
        next.members = members - 1;
    } else if (variance && (family == Family::gp || at_least_size)) {
        next.variance = false;
    } else if (family == Family::poly || (family == Family::trees && size < 5U << depth) ||
               (family == Family::mlp && at_least_size)) {
        next.depth = depth - 1;
    } else if (!at_least_size) {
        const bool kernel_rows = family != Family::trees && family != Family::mlp;
        const std::size_t now = kernel_rows ? std::min<std::size_t>(size, extent.rows) : size;
        next.size = std::max(group, static_cast<std::uint32_t>(now * 7 / 8 / group * group));
    } else {
        return std::nullopt;
    }
    if (depth > 0 && next.depth == 0) return std::nullopt;
    return next;
}

std::size_t term_count(std::size_t features, std::size_t degree) {
    std::size_t count = 1;
    for (std::size_t k = 1; k <= degree && count < 1'000'000; ++k) {
        count = count * (features + k) / k;
    }
    return count - 1;
}

std::uint32_t padded(std::size_t count) {
    constexpr std::size_t group = model_format::group;
    return static_cast<std::uint32_t>((count + group - 1) / group * group);
}

std::string shape_text(const PartShape& shape) {
    if (model_format::is_kernel(shape.kind)) {
        return fmt::format("{} kernel on {} points", name_of(shape.kind), shape.size);
    }
    if (shape.kind == PartKind::network) {
        return shape.depth == 0 ? "linear" : "network " + layers_text(shape.size, shape.depth);
    }
    if (shape.kind == PartKind::polynomial) {
        return fmt::format("polynomial of degree {}", shape.depth);
    }
    return fmt::format("{} trees of depth {}", shape.size, shape.depth);
}

}  // namespace sparcap::tool
