// Rewrites that keep a Logic's function, and the search for its modules.
#include <algorithm>
#include <numeric>

#include "system/logic.hpp"

namespace sparcap::tool::system {

/// The dates of a depth-first walk. A term is a module if all below it is met only while the walk
/// is inside it.
struct Logic::Visits {
    std::uint32_t entered = 0, left = 0;
    std::uint32_t first = 0, last = 0;  ///< Of any visit to it or to what lies below it.
    bool is_module = true;
};

std::vector<Logic::Visits> Logic::visits() const {
    std::vector<Visits> dates(size());
    std::uint32_t date = 1;
    std::vector<std::uint32_t> order;
    std::vector<std::pair<std::uint32_t, std::size_t>> path = {{term_of(root_), 0}};
    while (!path.empty()) {
        auto& [index, next] = path.back();
        if (next == 0) dates[index].entered = dates[index].first = ++date;
        if (next == terms_[index].inputs.size()) {
            dates[index].left = dates[index].last = ++date;
            order.push_back(index);
            path.pop_back();
            continue;
        }
        const std::uint32_t input = term_of(terms_[index].inputs[next++]);
        if (dates[input].entered == 0) path.emplace_back(input, 0);
        dates[input].last = ++date;
    }
    for (const std::uint32_t index : order) {
        Visits& own = dates[index];
        for (const Literal input : terms_[index].inputs) {
            const Visits& below = dates[term_of(input)];
            own.is_module = own.is_module && below.first > own.entered && below.last < own.left;
            own.first = std::min(own.first, below.first);
            own.last = std::max(own.last, below.last);
        }
    }
    return dates;
}

std::vector<bool> Logic::modules() const {
    std::vector<bool> found;
    for (const Visits& dates : visits()) found.push_back(dates.is_module);
    return found;
}

std::vector<std::uint32_t> Logic::uses() const {
    std::vector<std::uint32_t> counts(size());
    for (const std::uint32_t index : inputs_first()) {
        for (const Literal input : terms_[index].inputs) ++counts[term_of(input)];
    }
    return counts;
}

/// a & (b & c) becomes a & b & c, where nothing else uses b & c.
void Logic::merge_nested() {
    const std::vector<std::uint32_t> counts = uses();
    const std::vector<std::uint32_t> order = inputs_first();
    std::vector<Literal> renamed(size());
    const auto now = [&](Literal old) { return renamed[term_of(old)] ^ (old & 1U); };
    Logic old = std::move(*this);
    terms_.assign(1, Term());
    known_.clear();
    for (const std::uint32_t index : order) {
        if (index == 0) continue;
        const Term& term = old.terms_[index];
        Literals inputs;
        for (const Literal input : term.inputs) {
            const Term& below = terms_[term_of(now(input))];
            if (term.op == Operator::all && below.op == Operator::all && !is_negated(now(input)) &&
                counts[term_of(input)] == 1 && below.inputs.size() < 256) {
                inputs.insert(inputs.end(), below.inputs.begin(), below.inputs.end());
            } else {
                inputs.push_back(now(input));
            }
        }
        renamed[index] = term.op == Operator::all        ? all_of(inputs)
                         : term.op == Operator::at_least ? at_least(term.number, inputs)
                         : term.op == Operator::odd      ? odd_of(inputs)
                                                         : add(term.op, {}, term.number);
    }
    root_ = now(old.root_);
}

/// (a & b) | (a & c) becomes a & (b | c), where nothing else uses the two products.
void Logic::factor_common_inputs() {
    const std::vector<std::uint32_t> counts = uses();
    const auto is_own_product = [&](Literal input) {
        return is_negated(input) && term_of(input) < counts.size() && counts[term_of(input)] == 1 &&
               terms_[term_of(input)].op == Operator::all;
    };
    for (const std::uint32_t index : inputs_first()) {
        if (terms_[index].op != Operator::all) continue;
        std::map<Literal, std::vector<std::size_t>> holders;
        Literals inputs = terms_[index].inputs;
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            if (!is_own_product(inputs[i])) continue;
            for (const Literal factor : terms_[term_of(inputs[i])].inputs) {
                std::vector<std::size_t>& places = holders[factor];
                if (places.empty() || places.back() != i) places.push_back(i);
            }
        }
        std::vector<std::pair<Literal, std::vector<std::size_t>>> ranked(holders.begin(),
                                                                         holders.end());
        std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) {
            return a.second.size() > b.second.size();
        });
        std::vector<bool> taken(inputs.size());
        for (auto& [factor, places] : ranked) {
            places.erase(std::remove_if(places.begin(), places.end(),
                                        [&](std::size_t place) { return taken[place]; }),
                         places.end());
            if (places.size() < 2) continue;
            Literals rests;
            for (const std::size_t place : places) {
                Literals rest = terms_[term_of(inputs[place])].inputs;
                rest.erase(std::remove(rest.begin(), rest.end(), factor), rest.end());
                rests.push_back(all_of(rest));
                inputs[place] = always;
                taken[place] = true;
            }
            inputs[places.front()] = negation(all_of({factor, any_of(rests)}));
        }
        inputs.erase(std::remove(inputs.begin(), inputs.end(), always), inputs.end());
        // The term keeps its index. Its entry in known_ still names the same function.
        terms_[index].inputs = inputs;
    }
}

/// Modules that always appear together, in the same products, become one.
void Logic::group_companions() {
    const std::vector<bool> is_module = modules();
    const std::vector<std::uint32_t> counts = uses();
    std::map<Literal, std::vector<std::uint32_t>> products;
    for (const std::uint32_t index : inputs_first()) {
        if (terms_[index].op != Operator::all) continue;
        for (const Literal input : terms_[index].inputs) {
            if (is_module[term_of(input)]) products[input].push_back(index);
        }
    }
    std::map<std::vector<std::uint32_t>, Literals> companions;
    for (const auto& [input, users] : products) {
        if (users.size() == counts[term_of(input)] && users.size() > 1) {
            companions[users].push_back(input);
        }
    }
    for (const auto& [users, group] : companions) {
        if (group.size() < 2) continue;
        const auto joined = static_cast<Literal>(2 * terms_.size());
        terms_.push_back({Operator::all, 0, group});
        for (const std::uint32_t user : users) {
            for (Literal& input : terms_[user].inputs) {
                if (std::binary_search(group.begin(), group.end(), input)) input = joined;
            }
        }
    }
}

/// Inputs of a product that share leaves only among themselves become a module.
void Logic::group_independent_inputs() {
    const std::vector<Visits> dates = visits();
    const auto span = [&](Literal input) -> const Visits& { return dates[term_of(input)]; };
    const auto joined = [&](const Literals& group) {
        if (group.size() == 1) return group.front();
        terms_.push_back({Operator::all, 0, group});
        return static_cast<Literal>(2 * (terms_.size() - 1));
    };
    for (const std::uint32_t index : inputs_first()) {
        if (terms_[index].op != Operator::all) continue;
        Literals by_date = terms_[index].inputs;
        std::stable_sort(by_date.begin(), by_date.end(),
                         [&](Literal a, Literal b) { return span(a).first < span(b).first; });
        std::vector<Literals> groups;
        Literals shared;
        for (auto begin = by_date.begin(), end = begin; begin != by_date.end(); begin = end) {
            std::uint32_t last = span(*begin).last;
            for (; end != by_date.end() && span(*end).first <= last; ++end) {
                last = std::max(last, span(*end).last);
            }
            if (span(*begin).first > dates[index].entered && last < dates[index].left) {
                groups.emplace_back(begin, end);
            } else {
                shared.insert(shared.end(), begin, end);
            }
        }
        if (groups.empty() || (shared.empty() && groups.size() == 1)) continue;
        Literals independent;
        for (const Literals& group : groups) independent.push_back(joined(group));
        if (shared.empty()) {
            terms_[index].inputs = independent;
            continue;
        }
        std::sort(shared.begin(), shared.end());
        Literals inputs = {joined(independent)};
        for (const Literal input : terms_[index].inputs) {
            if (std::binary_search(shared.begin(), shared.end(), input)) inputs.push_back(input);
        }
        terms_[index].inputs = inputs;
    }
}

void Logic::simplify() {
    constexpr int most_rounds = 8;
    merge_nested();
    std::size_t links = SIZE_MAX;
    for (int round = 0; round < most_rounds; ++round) {
        const std::vector<std::uint32_t> counts = uses();
        const auto left = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
        if (left == links) break;
        links = left;
        factor_common_inputs();
        merge_nested();
        group_companions();
        merge_nested();
    }
    group_independent_inputs();
}

}  // namespace sparcap::tool::system
