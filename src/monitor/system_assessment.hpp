#pragma once
#include "monitor.hpp"

namespace sparcap::detail {

/// From the channels' probabilities of failure to the system's, in slices.
class SystemAssessment {
public:
    /// Checks the bundle's tree and its events. False if they are malformed.
    static bool open_tree(Monitor& monitor) noexcept;

    void take_storage(const FaultTree& tree, Arena& arena) noexcept;
    /// One event, or some nodes. True once all are done.
    bool advance(const Monitor& monitor) noexcept;

    double event(std::uint32_t index) const noexcept { return probabilities_[index]; }
    double top(const FaultTree& tree) const noexcept { return tree.result(workspace_); }

private:
    double* probabilities_ = nullptr;
    double* workspace_ = nullptr;
    std::uint32_t events_done_ = 0;
    std::uint32_t nodes_done_ = 0;
};

}  // namespace sparcap::detail
