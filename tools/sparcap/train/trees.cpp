// Gradient-boosted regression trees, grown a level at a time over presorted features.
#include <algorithm>
#include <cfloat>
#include <numeric>

#include "train/fit.hpp"

namespace sparcap::tool {
namespace {

constexpr double row_share = 0.7;
constexpr double feature_share = 0.6;
constexpr double leaf_penalty = 3.0;  // As if every leaf also held so many rows of zero.

struct Sums {
    double residual = 0.0;
    double weight = 0.0;
    std::uint32_t count = 0;
};

struct Node {
    Sums all;
    double best_score = 0.0;
    std::size_t feature = 0;
    float threshold = FLT_MAX;  // Unsplit, a node sends every row to the left.
    // Of the feature being scanned.
    Sums left;
    float last_value = 0.0F;
    std::uint32_t first_rank = 0;
};

class Booster {
public:
    Booster(const Recipe& recipe, const Sample& sample, std::uint64_t seed, double bias)
        : recipe_(recipe), sample_(sample), draws_(seed), sorted_(sample.x.rows) {
        for (std::size_t i = 0; i < sample.size(); ++i) {
            rows_.push_back({sample.y(0, i) - bias, sample.weights[i], 1, false});
            for (std::size_t f = 0; f < sorted_.size(); ++f) {
                sorted_[f].emplace_back(static_cast<float>(sample.x(f, i)), i);
            }
        }
        for (auto& values : sorted_) std::sort(values.begin(), values.end());
    }

    void add_tree(Part& part) {
        const std::size_t leaves = std::size_t{1} << recipe_.depth;
        nodes_.assign(2 * leaves, {});
        for (Row& row : rows_) {
            row.node = 1;
            row.drawn = draws_.uniform() < row_share;
            count(row);
        }
        for (std::size_t first = 1; first < leaves; first *= 2) split_level(first);

        // Few trees must take longer steps to arrive.
        const double rate = std::clamp(8.0 / recipe_.size, 0.04, 0.6);
        const auto value_of = [&](std::size_t leaf) {
            return rate * nodes_[leaf].all.residual / (nodes_[leaf].all.weight + leaf_penalty);
        };
        for (Row& row : rows_) row.residual -= value_of(row.node);
        for (std::size_t n = 0; n < 2 * leaves; ++n) {
            part.add(n < leaves ? nodes_[n].threshold : value_of(n));
        }
        for (std::size_t n = 0; n < leaves; n += 2) {
            part.add_halves(nodes_[n].feature, nodes_[n + 1].feature);
        }
    }

private:
    struct Row {
        double residual;
        double weight;
        std::uint32_t node;
        bool drawn;
    };

    static void add(Sums& sums, const Row& row) {
        sums.residual += row.weight * row.residual;
        sums.weight += row.weight;
        ++sums.count;
    }

    static double score(double residual, double weight) {
        return residual * residual / (weight + leaf_penalty);
    }

    /// Node 0 is no part of a tree, and collects the rows that were not drawn.
    void count(const Row& row) { add(nodes_[row.drawn ? row.node : 0].all, row); }

    void split_level(std::size_t first) {
        for (std::size_t n = first; n < 2 * first; ++n) {
            nodes_[n].best_score = score(nodes_[n].all.residual, nodes_[n].all.weight);
        }
        const std::size_t certain = draws_.below(sorted_.size());
        for (std::size_t f = 0; f < sorted_.size(); ++f) {
            if (f == certain || draws_.uniform() < feature_share) scan(f, first);
        }
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const Node& node = nodes_[rows_[i].node];
            rows_[i].node = 2 * rows_[i].node + (sample_.x(node.feature, i) > node.threshold);
            count(rows_[i]);
        }
    }

    void scan(std::size_t feature, std::size_t first) {
        for (std::size_t n = first; n < 2 * first; ++n) {
            Node& node = nodes_[n];
            node.left = {};
            node.first_rank = 1;
            if (recipe_.random_splits && node.all.count > 2) {
                node.first_rank += static_cast<std::uint32_t>(draws_.below(node.all.count - 1));
            }
        }
        // Gathering first spares the scan a branch that no processor could predict.
        drawn_.resize(rows_.size());
        std::size_t count = 0;
        for (const Entry& entry : sorted_[feature]) {
            drawn_[count] = entry;
            count += rows_[entry.second].drawn ? 1 : 0;
        }
        for (std::size_t i = 0; i < count; ++i) {
            const auto [value, index] = drawn_[i];
            Node& node = nodes_[rows_[index].node];
            if (node.left.count >= node.first_rank && value > node.last_value) {
                try_split(node, feature, value);
            }
            add(node.left, rows_[index]);
            node.last_value = value;
        }
    }

    void try_split(Node& node, std::size_t feature, float next_value) {
        if (recipe_.random_splits) node.first_rank = UINT32_MAX;
        const double split_score =
            score(node.left.residual, node.left.weight) +
            score(node.all.residual - node.left.residual, node.all.weight - node.left.weight);
        if (split_score <= node.best_score) return;
        node.best_score = split_score;
        node.feature = feature;
        const auto share = static_cast<float>(recipe_.random_splits ? draws_.uniform() : 0.5);
        const float between = node.last_value + share * (next_value - node.last_value);
        node.threshold = between < next_value ? between : node.last_value;
    }

    using Entry = std::pair<float, std::uint32_t>;  // A feature's value, and its row.

    const Recipe& recipe_;
    const Sample& sample_;
    Draws draws_;
    std::vector<std::vector<Entry>> sorted_;
    std::vector<Entry> drawn_;
    std::vector<Row> rows_;
    std::vector<Node> nodes_;
};

}  // namespace

Fit fit_trees(const Recipe& recipe, const Sample& sample, std::uint64_t seed) {
    const double bias = std::accumulate(sample.y.values.begin(), sample.y.values.end(), 0.0) /
                        static_cast<double>(sample.size());
    Booster booster(recipe, sample, seed, bias);
    Part part{{PartKind::trees, 1, recipe.size, recipe.depth}};
    for (std::uint32_t tree = 0; tree < recipe.size; ++tree) booster.add_tree(part);
    return {{part}, {bias}};
}

}  // namespace sparcap::tool
