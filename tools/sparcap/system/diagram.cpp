#include "system/diagram.hpp"

#include <utility>

namespace sparcap::tool::system {
namespace {

void add_to(Chance& sum, double weight, const Chance& value) {
    sum.failed += weight * value.failed;
    sum.sound += weight * value.sound;
}

constexpr Chance nothing{0.0, 0.0, 0.0};

/// Adds to ranges of variables in a segment tree, since a running sum would have to subtract.
/// Ranges that follow each other with one beginning are summed first.
class RangeSums {
public:
    explicit RangeSums(std::size_t count)
        : count_(count), sums_(2 * count, nothing), by_end_(count + 1, nothing) {}

    void add(std::size_t begin, std::size_t end, double weight, const Chance& value) {
        if (begin != begin_) flush();
        begin_ = begin;
        if (by_end_[end].failed + by_end_[end].sound == 0.0) ends_.push_back(end);
        add_to(by_end_[end], weight, value);
    }

    Chance at(std::size_t index) {
        flush();
        Chance sum = nothing;
        for (index += count_; index > 0; index /= 2) add_to(sum, 1.0, sums_[index]);
        return sum;
    }

private:
    void flush() {
        for (const std::size_t last : ends_) {
            const Chance value = std::exchange(by_end_[last], nothing);
            for (auto begin = begin_ + count_, end = last + count_; begin < end;
                 begin /= 2, end /= 2) {
                if (begin % 2 == 1) add_to(sums_[begin++], 1.0, value);
                if (end % 2 == 1) add_to(sums_[--end], 1.0, value);
            }
        }
        ends_.clear();
    }

    std::size_t count_;
    std::vector<Chance> sums_, by_end_;
    std::size_t begin_ = 0;
    std::vector<std::size_t> ends_;
};

}  // namespace

Effect Effect::through(const Effect& outer) const {
    const auto mixed = [&](const Chance& middle) {
        Chance sum = nothing;
        add_to(sum, middle.failed, outer.if_failed);
        add_to(sum, middle.sound, outer.if_sound);
        return sum;
    };
    return {mixed(if_sound), mixed(if_failed), birnbaum * outer.birnbaum};
}

Chance Diagram::evaluate(const std::vector<Chance>& variables, LargeVector<Chance>& values) const {
    if (values.size() < decisions.size()) values.resize(decisions.size());
    values[0] = Chance();
    for (std::size_t index = 1; index < decisions.size(); ++index) {
        const Decision& decision = decisions[index];
        const Chance& x = variables[decision.variable];
        const Chance low = value_of(values, decision.low);
        const Chance high = value_of(values, decision.high);
        const double gain = low.failed < 0.5 ? high.failed - low.failed : low.sound - high.sound;
        values[index] = {x.sound * low.failed + x.failed * high.failed,
                         x.sound * low.sound + x.failed * high.sound,
                         x.sound * low.density + x.failed * high.density + x.density * gain};
    }
    return value_of(values, root);
}

LargeVector<double> Diagram::reach(const std::vector<Chance>& variables) const {
    LargeVector<double> reached(2 * decisions.size());
    reached[root] = 1.0;
    for (std::size_t literal = reached.size() - 1; literal >= 2; --literal) {
        if (reached[literal] == 0.0) continue;
        const Decision& decision = decisions[literal / 2];
        const Chance& x = variables[decision.variable];
        reached[decision.low ^ (literal & 1U)] += x.sound * reached[literal];
        reached[decision.high ^ (literal & 1U)] += x.failed * reached[literal];
    }
    return reached;
}

std::vector<Effect> Diagram::effects(const std::vector<Chance>& variables) const {
    const std::size_t count = variables.size();
    LargeVector<Chance> values;
    const Chance whole = evaluate(variables, values);
    const LargeVector<double> reached = reach(variables);
    const auto level = [&](Literal literal) {
        return term_of(literal) == 0 ? count : decisions[term_of(literal)].variable;
    };

    // A path either decides on a variable, or skips it on one of its edges.
    std::vector<Effect> found(count, {nothing, nothing, 0.0});
    RangeSums skipping(count);
    skipping.add(0, level(root), 1.0, whole);
    for (Literal literal = 2; literal < reached.size(); ++literal) {
        const double weight = reached[literal];
        if (weight == 0.0) continue;
        const Decision& decision = decisions[term_of(literal)];
        const Chance& x = variables[decision.variable];
        const Chance low = value_of(values, decision.low ^ (literal & 1U));
        const Chance high = value_of(values, decision.high ^ (literal & 1U));
        Effect& effect = found[decision.variable];
        add_to(effect.if_sound, weight, low);
        add_to(effect.if_failed, weight, high);
        effect.birnbaum +=
            weight * (low.failed < 0.5 ? high.failed - low.failed : low.sound - high.sound);
        skipping.add(decision.variable + 1, level(decision.low), weight * x.sound, low);
        skipping.add(decision.variable + 1, level(decision.high), weight * x.failed, high);
    }
    for (std::size_t variable = 0; variable < count; ++variable) {
        add_to(found[variable].if_sound, 1.0, skipping.at(variable));
        add_to(found[variable].if_failed, 1.0, skipping.at(variable));
    }
    return found;
}

}  // namespace sparcap::tool::system
