#include "system/circuit.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace sparcap::tool::system {
namespace {

/// The greedy order takes time and memory in proportion to terms times variables.
constexpr std::size_t largest_greedy_product = 50'000'000;

/// The leaves as a depth-first walk meets them, taking a gate's inputs by rising `rank`.
Order walk_order(const Circuit& circuit, const std::vector<double>& rank) {
    Order order;
    std::vector<bool> seen(circuit.terms.size());
    std::vector<std::uint32_t> open = {circuit.root()};
    while (!open.empty()) {
        const std::uint32_t index = open.back();
        open.pop_back();
        if (seen[index]) continue;
        seen[index] = true;
        Literals inputs = circuit.terms[index].inputs;
        if (inputs.empty()) order.push_back(index);
        std::stable_sort(inputs.begin(), inputs.end(),
                         [&](Literal a, Literal b) { return rank[term_of(a)] < rank[term_of(b)]; });
        std::transform(inputs.rbegin(), inputs.rend(), std::back_inserter(open), term_of);
    }
    return order;
}

/// A depth-first walk that always enters the input with the fewest leaves still to be placed, so
/// that what has been begun is soon finished.
class GreedyWalk {
public:
    explicit GreedyWalk(const Circuit& circuit)
        : circuit_(circuit),
          words_(circuit.variable_count / 64 + 1),
          below_(circuit.terms.size() * words_),
          placed_(words_),
          sizes_(circuit.terms.size()) {
        std::size_t leaves = 0;
        for (std::size_t index = 0; index < circuit.terms.size(); ++index) {
            std::uint64_t* own = &below_[index * words_];
            if (circuit.is_leaf(index)) {
                own[leaves / 64] = std::uint64_t{1} << leaves % 64;
                ++leaves;
            }
            for (const Literal input : circuit.terms[index].inputs) add_leaves(own, term_of(input));
            sizes_[index] = unplaced(index);
        }
    }

    Order order() {
        Order found;
        for (std::vector<std::uint32_t> path = {circuit_.root()}; !path.empty();) {
            const std::uint32_t index = path.back();
            if (circuit_.is_leaf(index)) {
                found.push_back(index);
                add_leaves(placed_.data(), index);
            }
            std::uint32_t best = 0;
            std::size_t fewest = SIZE_MAX;
            for (const Literal input : circuit_.terms[index].inputs) {
                const std::size_t left = unplaced(term_of(input));
                if (left == 0 || left > fewest) continue;
                if (left < fewest || sizes_[term_of(input)] > sizes_[best]) best = term_of(input);
                fewest = left;
            }
            if (fewest == SIZE_MAX) {
                path.pop_back();
            } else {
                path.push_back(best);
            }
        }
        return found;
    }

private:
    void add_leaves(std::uint64_t* set, std::size_t term) const {
        for (std::size_t word = 0; word < words_; ++word) set[word] |= below_[term * words_ + word];
    }

    std::size_t unplaced(std::size_t term) const {
        std::size_t count = 0;
        for (std::size_t word = 0; word < words_; ++word) {
            const std::uint64_t bits = below_[term * words_ + word] & ~placed_[word];
            if (bits != 0) count += static_cast<std::size_t>(__builtin_popcountll(bits));
        }
        return count;
    }

    const Circuit& circuit_;
    std::size_t words_;
    std::vector<std::uint64_t> below_, placed_;  ///< Sets of leaves, as bits.
    std::vector<std::size_t> sizes_;
};

/// Moves each term again and again to the mean centre of the gates that it belongs to, which brings
/// leaves that act together close to each other.
Order pulled_together(const Circuit& circuit, const Order& start) {
    constexpr int rounds = 30;
    const std::size_t count = circuit.terms.size();
    const auto sum_over_inputs = [&](const std::vector<double>& places, std::size_t gate) {
        double sum = 0.0;
        for (const Literal input : circuit.terms[gate].inputs) sum += places[term_of(input)];
        return sum;
    };
    const auto width = [&](std::size_t gate) {
        return static_cast<double>(circuit.terms[gate].inputs.size());
    };
    std::vector<double> places(count);
    for (std::uint32_t level = 0; level < start.size(); ++level) places[start[level]] = level;
    for (std::size_t index = 0; index < count; ++index) {
        if (!circuit.is_leaf(index)) places[index] = sum_over_inputs(places, index) / width(index);
    }
    Order all(count);
    std::iota(all.begin(), all.end(), 0);
    for (int round = 0; round < rounds; ++round) {
        std::vector<double> pulls(count);
        for (std::size_t gate = 0; gate < count; ++gate) {
            if (circuit.is_leaf(gate)) continue;
            const double centre =
                (places[gate] + sum_over_inputs(places, gate)) / (width(gate) + 1);
            pulls[gate] += centre;
            for (const Literal input : circuit.terms[gate].inputs) pulls[term_of(input)] += centre;
        }
        for (std::size_t index = 0; index < count; ++index) {
            pulls[index] /= circuit.uses[index] + (circuit.is_leaf(index) ? 0 : 1);
        }
        std::stable_sort(all.begin(), all.end(),
                         [&](std::uint32_t a, std::uint32_t b) { return pulls[a] < pulls[b]; });
        for (std::uint32_t place = 0; place < count; ++place) places[all[place]] = place;
    }
    all.erase(std::remove_if(all.begin(), all.end(),
                             [&](std::uint32_t index) { return !circuit.is_leaf(index); }),
              all.end());
    return all;
}

}  // namespace

Circuit::Circuit(const Module& module) {
    std::unordered_map<std::uint32_t, std::uint32_t> numbers;
    std::vector<std::pair<std::uint32_t, std::size_t>> path = {{module.root, 0}};
    while (!path.empty()) {
        auto& [index, next] = path.back();
        const Logic::Term& term = module.logic.term(index);
        const bool leaf =
            term.op == Logic::Operator::leaf || (index != module.root && module.is_variable[index]);
        if (!leaf && next < term.inputs.size()) {
            const std::uint32_t input = term_of(term.inputs[next++]);
            if (numbers.count(input) == 0) path.emplace_back(input, 0);
            continue;
        }
        numbers[index] = static_cast<std::uint32_t>(terms.size());
        terms.push_back(leaf ? Logic::Term{Logic::Operator::leaf, index, {}} : term);
        uses.push_back(0);
        variable_count += leaf ? 1 : 0;
        for (Literal& input : terms.back().inputs) {
            input = 2 * numbers[term_of(input)] + (input & 1U);
            ++uses[term_of(input)];
        }
        path.pop_back();
    }
}

std::vector<Order> candidate_orders(const Circuit& circuit) {
    const std::size_t count = circuit.terms.size();
    std::vector<double> gates_first(count);
    std::vector<double> light_first(count);
    std::vector<double> heavy_first(count);
    for (std::size_t index = 0; index < count; ++index) {
        gates_first[index] = circuit.is_leaf(index) ? 1.0 : 0.0;
        heavy_first[index] = -gates_first[index];
        for (const Literal input : circuit.terms[index].inputs) {
            heavy_first[index] += heavy_first[term_of(input)];
        }
        light_first[index] = -heavy_first[index];
    }
    std::vector<Order> orders = {walk_order(circuit, gates_first)};
    if (circuit.is_one_gate()) return orders;
    const auto add = [&](const Order& order) {
        if (std::find(orders.begin(), orders.end(), order) == orders.end()) orders.push_back(order);
    };
    const Order heavy = walk_order(circuit, heavy_first);
    add(pulled_together(circuit, heavy));
    if (count * circuit.variable_count <= largest_greedy_product) add(GreedyWalk(circuit).order());
    add(heavy);
    add(walk_order(circuit, light_first));
    return orders;
}

}  // namespace sparcap::tool::system
