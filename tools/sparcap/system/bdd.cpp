#include "system/bdd.hpp"

#include <algorithm>

#include "system/diagram.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::size_t fewest_buckets = 64;
constexpr std::size_t most_memos = std::size_t{1} << 21U;

std::size_t hash_of(std::uint64_t a, std::uint64_t b, std::uint64_t c = 0) {
    return (a * 0x9E3779B97F4A7C15 + b * 0xC2B2AE3D27D4EB4F + c * 0x165667B19E3779F9) >> 32U;
}

}  // namespace

Bdd::Bdd() : nodes_{{{UINT32_MAX, never, never}, 0}} { rehash(fewest_buckets); }

void Bdd::rehash(std::size_t buckets) {
    buckets_.assign(buckets, 0);
    for (std::uint32_t index = 1; index < nodes_.size(); ++index) {
        Entry& node = nodes_[index];
        std::uint32_t& head = buckets_[hash_of(node.low, node.high, node.variable) & (buckets - 1)];
        node.next = head;
        head = index;
    }
    LargeVector<Memo> memos(std::min(buckets, most_memos));
    for (const Memo& memo : memos_) memos[hash_of(memo.f, memo.g) & (memos.size() - 1)] = memo;
    memos_ = std::move(memos);
}

Literal Bdd::decide(std::uint32_t variable, Literal low, Literal high) {
    if (low == high) return low;
    const Literal flip = low & 1U;  // A stored low branch is never negated.
    low ^= flip;
    high ^= flip;
    std::uint32_t& head = buckets_[hash_of(low, high, variable) & (buckets_.size() - 1)];
    for (std::uint32_t index = head; index != 0; index = nodes_[index].next) {
        const Entry& node = nodes_[index];
        if (node.low == low && node.high == high && node.variable == variable) {
            return 2 * index + flip;
        }
    }
    const auto index = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back({{variable, low, high}, head});
    head = index;
    if (2 * nodes_.size() > buckets_.size()) rehash(4 * buckets_.size());
    return 2 * index + flip;
}

Literal Bdd::both(Literal f, Literal g) {
    if (f > g) std::swap(f, g);
    if (f == never || f == negation(g)) return never;
    if (f == always || f == g) return g;
    const std::size_t hash = hash_of(f, g);
    const Decision a = nodes_[term_of(f)];
    const Decision b = nodes_[term_of(g)];
    const Memo& memo = memos_[hash & (memos_.size() - 1)];
    if (memo.f == f && memo.g == g) return memo.result;
    if (++work_ > work_limit_) throw TooLarge();

    const std::uint32_t top = std::min(a.variable, b.variable);
    const bool split_f = a.variable == top;
    const bool split_g = b.variable == top;
    const Literal f_high = split_f ? a.high ^ (f & 1U) : f;
    const Literal g_high = split_g ? b.high ^ (g & 1U) : g;
    // Time goes into waiting for memory, so ask early for what the second call needs.
    __builtin_prefetch(&nodes_[term_of(f_high)]);
    __builtin_prefetch(&nodes_[term_of(g_high)]);
    __builtin_prefetch(
        &memos_[hash_of(std::min(f_high, g_high), std::max(f_high, g_high)) & (memos_.size() - 1)]);
    const Literal low = both(split_f ? a.low ^ (f & 1U) : f, split_g ? b.low ^ (g & 1U) : g);
    const Literal high = both(f_high, g_high);
    const Literal result = decide(top, low, high);
    memos_[hash & (memos_.size() - 1)] = {f, g, result};
    return result;
}

LargeVector<Decision> Bdd::extract(Literal& f) {
    marks_.resize(nodes_.size());
    LargeVector<std::uint32_t> used = {0};
    const auto find = [&](Literal literal) {
        std::uint32_t& mark = marks_[term_of(literal)];
        if (term_of(literal) == 0 || mark != 0) return;
        mark = static_cast<std::uint32_t>(used.size());
        used.push_back(term_of(literal));
    };
    find(f);
    LargeVector<Decision> found = {nodes_[0]};
    std::uint32_t deepest = 0;
    for (std::size_t next = 1; next < used.size(); ++next) {
        found.push_back(nodes_[used[next]]);
        find(found.back().low);
        find(found.back().high);
        deepest = std::max(deepest, found.back().variable);
    }
    // A counting sort by variable, deepest first.
    std::vector<std::uint32_t> starts(deepest + 2);
    starts[0] = 1;
    for (std::size_t i = 1; i < found.size(); ++i) ++starts[deepest - found[i].variable + 1];
    for (std::size_t i = 1; i < starts.size(); ++i) starts[i] += starts[i - 1];
    for (std::size_t i = 1; i < found.size(); ++i) {
        marks_[used[i]] = starts[deepest - found[i].variable]++;
    }
    const auto renumbered = [&](Literal old) { return 2 * marks_[term_of(old)] + (old & 1U); };
    LargeVector<Decision> sorted(found.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        sorted[marks_[used[i]]] = {found[i].variable, renumbered(found[i].low),
                                   renumbered(found[i].high)};
    }
    f = renumbered(f);
    for (const std::uint32_t index : used) marks_[index] = 0;
    return sorted;
}

void Bdd::keep_only(Literals& roots) {
    LargeVector<std::uint32_t> places(nodes_.size());
    for (const Literal root : roots) places[term_of(root)] = 1;
    for (std::size_t index = nodes_.size() - 1; index > 0; --index) {
        if (places[index] == 0) continue;
        places[term_of(nodes_[index].low)] = places[term_of(nodes_[index].high)] = 1;
    }
    places[0] = 0;
    const auto renumbered = [&](Literal old) { return 2 * places[term_of(old)] + (old & 1U); };
    std::uint32_t kept = 1;
    for (std::size_t index = 1; index < nodes_.size(); ++index) {
        if (places[index] == 0) continue;
        const Entry node = nodes_[index];
        places[index] = kept;
        nodes_[kept++] = {{node.variable, renumbered(node.low), renumbered(node.high)}, 0};
    }
    nodes_.resize(kept);
    std::transform(roots.begin(), roots.end(), roots.begin(), renumbered);
    memos_.clear();
    rehash(buckets_.size());
}

Literal Bdd::rounded_down(Literal f, std::size_t size, const std::vector<Chance>& variables) {
    Diagram diagram{{}, f};
    diagram.decisions = extract(diagram.root);
    const std::size_t count = diagram.decisions.size();
    work_ += count / 4;
    if (count <= size) return f;
    work_ += count;

    LargeVector<Chance> values;
    diagram.evaluate(variables, values);
    LargeVector<double> losses = diagram.reach(variables);
    for (Literal literal = 0; literal < losses.size(); ++literal) {
        losses[literal] *= value_of(values, literal).failed;
    }
    LargeVector<double> ranked = losses;
    const auto cut = ranked.begin() + static_cast<std::ptrdiff_t>(size);
    std::nth_element(ranked.begin(), cut, ranked.end(), std::greater<>());

    Literals rounded(2 * count, never);
    rounded[always] = always;
    for (Literal literal = 2; literal < rounded.size(); ++literal) {
        if (losses[literal] <= *cut) continue;
        const Decision& decision = diagram.decisions[term_of(literal)];
        rounded[literal] = decide(decision.variable, rounded[decision.low ^ (literal & 1U)],
                                  rounded[decision.high ^ (literal & 1U)]);
    }
    return rounded[diagram.root];
}

}  // namespace sparcap::tool::system
