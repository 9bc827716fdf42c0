#pragma once
#include <cstddef>
#include <cstdint>

#include "sparcap/status.hpp"

namespace sparcap {

/// A static fault tree, compiled to a binary decision diagram and used in place: a checked view of
/// bytes that must outlive it and stay unchanged. It turns the probabilities that independent
/// events have failed into the probability that the system has. Shared events are exact, and since
/// only positive terms are summed, tiny probabilities keep their relative precision.
///
/// The bytes are little-endian 16-bit numbers, at any alignment: the count of events, the count of
/// nodes and the root, then for each node its event and where to go if that is sound and if it has
/// failed. A place to go is 0 for a sound system, 1 for a failed one, or 2 + the index of a node.
/// A node leads only to earlier nodes, of later events.
///
/// The view never changes after open(), so threads may share it, each with its own workspace.
class FaultTree {
public:
    /// Checks every index, in time proportional to the nodes. `size` may exceed the diagram's.
    /// Fails with bad_argument, truncated or malformed, and then leaves a tree that never fails.
    [[nodiscard]] Status open(const void* bytes, std::size_t size) noexcept;

    std::uint32_t event_count() const noexcept { return events_; }
    std::uint32_t node_count() const noexcept { return nodes_; }
    /// The size of `workspace` below: one double a node.
    std::uint32_t workspace_bytes() const noexcept { return 8 * node_count(); }

    /// The system's probability of failure, from event_count() `probabilities`. NaN if one that
    /// the diagram uses is NaN or outside 0 to 1. Costs four operations on doubles for each node.
    double evaluate(const double* probabilities, double* workspace) const noexcept {
        advance(probabilities, workspace, 0, nodes_);
        return result(workspace);
    }

    /// evaluate() in slices, with the same bits: works on at most `most_nodes` after the first
    /// `done`, and returns how many are done then. Start with 0, and leave both arrays unchanged
    /// until node_count() is returned.
    std::uint32_t advance(const double* probabilities, double* workspace, std::uint32_t done,
                          std::uint32_t most_nodes) const noexcept;
    /// The probability, once advance() has done every node.
    double result(const double* workspace) const noexcept;

private:
    const std::uint8_t* first_node_ = nullptr;
    std::uint16_t events_ = 0;
    std::uint16_t nodes_ = 0;
    std::uint16_t root_ = 0;
};

}  // namespace sparcap
