#pragma once
#include <cstdint>
#include <vector>

#include "system/large_vector.hpp"
#include "system/lifetime.hpp"
#include "system/logic.hpp"

namespace sparcap::tool::system {

/// A decision on one variable. Its branches are literals of earlier decisions; the first decision
/// of every list stands for the constants.
struct Decision {
    std::uint32_t variable;
    Literal low, high;
};

/// Thrown where an exact method would take more work or memory than it is allowed.
struct TooLarge {};

/// A store of reduced, ordered binary decision diagrams with negated edges. Variable 0 is on top.
class Bdd {
public:
    Bdd();

    Literal variable(std::uint32_t index) { return decide(index, never, always); }
    /// Throws TooLarge once work() passes the limit, and may be called again after a new limit.
    Literal both(Literal f, Literal g);
    Literal either(Literal f, Literal g) { return negation(both(negation(f), negation(g))); }
    std::uint32_t top_variable(Literal f) const { return nodes_[term_of(f)].variable; }

    /// A function that implies `f` and has at most about `size` decisions: of f's, those are kept
    /// that lose the most probability if they are taken for false.
    Literal rounded_down(Literal f, std::size_t size, const std::vector<Chance>& variables);

    /// The decisions of `f`, branches first; `f` becomes a literal of that list.
    LargeVector<Decision> extract(Literal& f);
    /// Frees all that the `roots` do not use, and renumbers them.
    void keep_only(Literals& roots);

    std::size_t size() const { return nodes_.size(); }
    std::uint64_t work() const { return work_; }
    void limit_work(std::uint64_t limit) { work_limit_ = limit; }

private:
    struct Entry : Decision {
        std::uint32_t next;  ///< In its bucket.
    };
    struct Memo {
        Literal f, g, result;
    };
    Literal decide(std::uint32_t variable, Literal low, Literal high);
    void rehash(std::size_t buckets);

    LargeVector<Entry> nodes_;
    LargeVector<std::uint32_t> buckets_;
    LargeVector<Memo> memos_;
    LargeVector<std::uint32_t> marks_;  ///< All 0 between calls.
    std::uint64_t work_ = 0;
    std::uint64_t work_limit_ = UINT64_MAX;
};

}  // namespace sparcap::tool::system
