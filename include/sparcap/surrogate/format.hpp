#pragma once
#include <cstdint>

#include "sparcap/store/container.hpp"

/// The layout of a model file, as docs/model-format.md specifies it. The reader and the tool's
/// writer share it; it is no part of the public interface. Sizes are in 4-byte words.
namespace sparcap::detail::model_format {

constexpr std::uint32_t magic = tag("SPCM");
constexpr std::uint32_t version = 1;

constexpr std::uint32_t memory_tag = tag("MEMO");
constexpr std::uint32_t scalings_tag = tag("SCAL");
constexpr std::uint32_t parts_tag = tag("PART");
constexpr std::uint32_t probes_tag = tag("PROB");
constexpr std::uint32_t names_tag = tag("NAME");

// With these limits no size that the reader computes can overflow 32 bits.
constexpr std::uint32_t most_inputs = 1024;
constexpr std::uint32_t most_outputs = 1024;
constexpr std::uint32_t most_taps = 15;  ///< Lags and filters together.
constexpr std::uint32_t longest_lag = 4095;
constexpr std::uint32_t most_probes = 16;
constexpr std::uint32_t most_units = 8192;  ///< Centres of a kernel, or neurons of a layer.
constexpr std::uint32_t most_layers = 8;
constexpr std::uint32_t most_terms = 65536;  ///< Or trees.
constexpr std::uint32_t most_degree = 8;
constexpr std::uint32_t deepest_tree = 12;

constexpr float largest_input = 1e30F;

/// Centres and neurons are stored in interleaved groups of this many.
constexpr std::uint32_t group = 8;

constexpr std::uint32_t memory_header_words = 3;
constexpr std::uint32_t input_words = 4;
constexpr std::uint32_t output_words = 3;
constexpr std::uint32_t part_header_words = 7;

enum class Kind : std::uint8_t {
    squared_exponential = 0,
    matern52 = 1,
    matern32 = 2,
    network = 3,
    polynomial = 4,
    trees = 5,
};

constexpr bool is_kernel(Kind kind) noexcept { return kind <= Kind::matern32; }

/// All that the size and the cost of a part depend on, beside the number of features.
struct Shape {
    Kind kind = Kind::network;
    std::uint32_t outputs = 1;
    std::uint32_t size = 0;   ///< Centres, neurons in a layer, terms or trees.
    std::uint32_t depth = 0;  ///< Variance factors, hidden layers, degree or levels of a tree.
};

constexpr std::uint32_t triangle(std::uint32_t side) noexcept { return side * (side + 1) / 2; }

/// The words of one tree: its nodes' values, then two features to a word.
constexpr std::uint32_t tree_words(std::uint32_t depth) noexcept { return 5U << (depth - 1); }

/// The words after a part's header, or 0 for a shape that the format does not allow.
constexpr std::uint32_t body_words(const Shape& shape, std::uint32_t features) noexcept {
    const std::uint32_t size = shape.size;
    const std::uint32_t depth = shape.depth;
    const bool in_groups = size > 0 && size <= most_units && size % group == 0;
    if (is_kernel(shape.kind)) {
        if (!in_groups || depth > 2) return 0;
        return 2 + features + size * (features + shape.outputs) + depth * triangle(size);
    }
    if (shape.outputs != 1) return 0;
    if (shape.kind == Kind::network) {
        if (depth == 0) return size == 0 ? features : 0;
        if (!in_groups || depth > most_layers) return 0;
        return size * (features + 1) + (depth - 1) * size * (size + 1) + size;
    }
    if (size > most_terms || depth == 0) return 0;
    if (shape.kind == Kind::polynomial) return depth <= most_degree ? 2 * size : 0;
    return depth <= deepest_tree ? size * tree_words(depth) : 0;
}

/// The workspace of a part, beyond the features and two words for each output.
constexpr std::uint32_t scratch_words(const Shape& shape, std::uint32_t features) noexcept {
    if (is_kernel(shape.kind)) return features + shape.size;
    if (shape.kind == Kind::network) return 2 * shape.size;
    return shape.kind == Kind::polynomial ? shape.depth + 1 : 0;
}

/// Two counters, the filters and a ring of past rows; nothing for a model without memory.
constexpr std::uint32_t state_words(std::uint32_t inputs, std::uint32_t filters,
                                    std::uint32_t history_rows) noexcept {
    return history_rows == 0 ? 0 : 2 + inputs * (filters + history_rows);
}

}  // namespace sparcap::detail::model_format
