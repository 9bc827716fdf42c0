#include "system/module_diagram.hpp"

#include <algorithm>
#include <list>

namespace sparcap::tool::system {
namespace {

using Operator = Logic::Operator;

/// Of all the stores in a race together. With their tables, a node takes up to 50 bytes.
constexpr std::size_t most_stored_nodes = 16'000'000;
/// Combining diagrams recurses once for each variable on a path.
constexpr std::size_t most_variables = 30'000;

/// Builds the diagrams of a circuit's gates in one order of the variables. It can be interrupted.
class Builder {
public:
    /// With a `size`, a gate gets two diagrams of about that size, which bound its function.
    Builder(const Circuit& circuit, Order order, std::size_t size = 0,
            std::vector<Chance> chances = {})
        : circuit_(circuit),
          order_(std::move(order)),
          size_(size),
          chances_(std::move(chances)),
          waiting_uses_(circuit.uses),
          lower_(2 * circuit.terms.size()) {
        for (std::uint32_t level = 0; level < order_.size(); ++level) {
            lower_[2 * order_[level]] = bdd_.variable(level);
            lower_[2 * order_[level] + 1] = negation(bdd_.variable(level));
        }
    }

    /// Returns whether it has finished.
    bool run(std::uint64_t more_work) {
        bdd_.limit_work(bdd_.work() + more_work);
        try {
            for (; next_ < circuit_.terms.size(); ++next_) build_next();
        } catch (const TooLarge&) {
            return false;
        }
        return true;
    }

    ModuleDiagram result() {
        ModuleDiagram found;
        for (const std::uint32_t leaf : order_) {
            found.variables.push_back(circuit_.terms[leaf].number);
        }
        found.diagram = diagram_of(lower_[2 * circuit_.root()]);
        if (size_ > 0) found.upper = diagram_of(negation(lower_[2 * circuit_.root() + 1]));
        return found;
    }

    /// The work so far after each step. Every order takes the same number of steps.
    const std::vector<std::uint64_t>& record() const { return record_; }
    const Bdd& bdd() const { return bdd_; }

private:
    Diagram diagram_of(Literal root) {
        Diagram diagram{{}, root};
        diagram.decisions = bdd_.extract(diagram.root);
        return diagram;
    }

    Literal rounded(Literal f) { return size_ == 0 ? f : bdd_.rounded_down(f, size_, chances_); }
    Literal both(Literal f, Literal g) { return rounded(bdd_.both(f, g)); }
    Literal either(Literal f, Literal g) { return rounded(bdd_.either(f, g)); }

    /// Takes one more input into `partial_`: a lower bound of the gate so far, or of its negation.
    void take(const Logic::Term& gate, bool negated, Literal input) {
        const Literal x = lower_[negated ? negation(input) : input];
        if (gate.op == Operator::all) {
            partial_[0] = negated ? either(partial_[0], x) : both(partial_[0], x);
            return;
        }
        // Only a finished step may change partial_, since any operation may be interrupted.
        Literals after = partial_;
        if (gate.op == Operator::odd) {
            const Literal yes = lower_[input];
            const Literal no = lower_[negation(input)];
            after[0] = either(both(partial_[0], no), both(partial_[1], yes));
            after[1] = either(both(partial_[1], no), both(partial_[0], yes));
        } else {
            const std::size_t left = gate.inputs.size() - taken_ - 1;
            for (std::size_t k = std::max(after.size() - 1, left + 1) - left; k < after.size();
                 ++k) {
                after[k] = either(partial_[k], both(partial_[k - 1], x));
            }
        }
        partial_ = after;
    }

    /// The last entry becomes the result. For at_least, entry k is "k of the inputs so far".
    static Literals start_of(const Logic::Term& gate, bool negated) {
        if (gate.op == Operator::all) return {negated ? never : always};
        if (gate.op == Operator::odd)
            return negated ? Literals{never, always} : Literals{always, never};
        Literals counts((negated ? gate.inputs.size() - gate.number + 1 : gate.number) + 1, never);
        counts[0] = always;
        return counts;
    }

    Literal build(const Logic::Term& gate, bool negated) {
        // From the bottom of the order up, so that an input that shares nothing is cheap to add.
        Literals inputs = gate.inputs;
        std::stable_sort(inputs.begin(), inputs.end(), [&](Literal a, Literal b) {
            return bdd_.top_variable(lower_[a]) > bdd_.top_variable(lower_[b]);
        });
        if (taken_ == 0) partial_ = start_of(gate, negated);
        for (; taken_ < inputs.size(); ++taken_) {
            take(gate, negated, inputs[taken_]);
            record_.push_back(bdd_.work());
            if (bdd_.size() > collect_at_) collect();
        }
        taken_ = 0;
        return partial_.back();
    }

    void build_next() {
        const Logic::Term& gate = circuit_.terms[next_];
        if (gate.op == Operator::leaf) return;
        if (!half_done_) lower_[2 * next_] = build(gate, false);
        half_done_ = true;
        lower_[2 * next_ + 1] = size_ == 0 ? negation(lower_[2 * next_]) : build(gate, true);
        half_done_ = false;
        for (const Literal input : gate.inputs) {
            if (--waiting_uses_[term_of(input)] > 0) continue;
            lower_[input] = lower_[negation(input)] = never;
        }
    }

    void collect() {
        const auto own = static_cast<std::ptrdiff_t>(lower_.size());
        lower_.insert(lower_.end(), partial_.begin(), partial_.end());
        bdd_.keep_only(lower_);
        partial_.assign(lower_.begin() + own, lower_.end());
        lower_.erase(lower_.begin() + own, lower_.end());
        collect_at_ = std::max(collect_at_, 2 * bdd_.size());
    }

    const Circuit& circuit_;
    Order order_;
    std::size_t size_;
    std::vector<Chance> chances_;
    std::vector<std::uint32_t> waiting_uses_;
    Bdd bdd_;
    Literals lower_;  ///< For each literal of the circuit, a function that implies it.
    Literals partial_;
    std::vector<std::uint64_t> record_{0};
    std::uint32_t next_ = 0;
    std::size_t taken_ = 0;
    bool half_done_ = false;
    std::size_t collect_at_ = 1'000'000;
};

bool is_behind(const Builder& a, const Builder& b) { return a.record().size() < b.record().size(); }

/// The order that has come furthest gets most of the work. Another gets a share that is larger the
/// less it has needed than the leader did for the same steps.
void sort_by_claim(std::list<Builder>& race) {
    const Builder& leader = *std::max_element(race.begin(), race.end(), is_behind);
    const auto spent = [&](const Builder& builder) {
        const auto work = static_cast<double>(builder.bdd().work());
        if (&builder == &leader) return work;
        const std::vector<std::uint64_t>& record = leader.record();
        const auto ratio = [](std::uint64_t a, std::uint64_t b) {
            return static_cast<double>(a + 1000) / static_cast<double>(b + 1000);
        };
        const std::size_t step = builder.record().size();
        const double cost = std::max(
            ratio(builder.record().back(), record[step - 1]),
            ratio(builder.bdd().work(), step < record.size() ? record[step] : leader.bdd().work()));
        return work * std::clamp(8.0 * cost * cost * cost, 0.5, 24.0);
    };
    race.sort([&](const Builder& a, const Builder& b) { return spent(a) < spent(b); });
}

void spend(std::uint64_t& work, std::uint64_t used) { work -= std::min(work, used); }

}  // namespace

std::optional<ModuleDiagram> exact_diagram(const Module& module, std::uint64_t& work) {
    const Circuit circuit(module);
    if (circuit.variable_count > most_variables && !circuit.is_one_gate()) return std::nullopt;
    std::list<Builder> race;
    for (Order& order : candidate_orders(circuit)) race.emplace_back(circuit, std::move(order));

    const std::uint64_t for_other_modules = work / 8;
    while (!race.empty()) {
        sort_by_claim(race);
        Builder& builder = race.front();
        const std::uint64_t before = builder.bdd().work();
        const bool finished = builder.run(std::min<std::uint64_t>(2000 + before / 4, 500'000));
        spend(work, builder.bdd().work() - before);
        if (finished) return builder.result();
        if (work <= for_other_modules) break;
        std::size_t stored = 0;
        for (const Builder& other : race) stored += other.bdd().size();
        if (stored > most_stored_nodes) {
            race.erase(std::min_element(race.begin(), race.end(), is_behind));
        }
    }
    return std::nullopt;
}

std::optional<ModuleDiagram> smallest_diagram(const Module& module, std::uint64_t work) {
    const Circuit circuit(module);
    std::optional<ModuleDiagram> best;
    if (circuit.variable_count > most_variables) return best;
    const std::vector<Order> orders = candidate_orders(circuit);
    for (const Order& order : orders) {
        Builder builder(circuit, order);
        if (!builder.run(work / orders.size())) continue;
        ModuleDiagram found = builder.result();
        if (!best || found.diagram.decisions.size() < best->diagram.decisions.size()) {
            best = std::move(found);
        }
    }
    return best;
}

ModuleDiagram bounding_diagrams(const Module& module,
                                const std::function<Chance(std::uint32_t)>& chance_of,
                                std::uint64_t& work) {
    const Circuit circuit(module);
    const LargeVector<Decision> constants(1);
    ModuleDiagram best{{}, {constants, never}, Diagram{constants, always}};
    if (circuit.variable_count > most_variables) return best;
    double best_gap = infinity;
    const std::vector<Order> orders = candidate_orders(circuit);
    // A larger size is not always closer, so the best of all that the work allows is kept.
    const std::uint64_t for_other_modules = work / 4;
    for (std::size_t size = 64; best_gap > 0.0 && size < most_stored_nodes; size += size / 2) {
        for (const Order& order : orders) {
            std::vector<Chance> chances;
            for (const auto leaf : order) chances.push_back(chance_of(circuit.terms[leaf].number));
            Builder builder(circuit, order, size, chances);
            bool finished = false;
            while (!finished && builder.bdd().work() + for_other_modules < work &&
                   builder.bdd().size() < most_stored_nodes) {
                finished = builder.run(1'000'000);
            }
            spend(work, builder.bdd().work());
            if (!finished) return best;
            ModuleDiagram found = builder.result();
            LargeVector<Chance> values;
            const double gap = found.upper->evaluate(chances, values).failed -
                               found.diagram.evaluate(chances, values).failed;
            if (gap >= best_gap) continue;
            best_gap = gap;
            best = std::move(found);
        }
    }
    return best;
}

}  // namespace sparcap::tool::system
