#include "../math/strict.hpp"

#include "sparcap/reliability/fault_tree.hpp"

#include "../math/bits.hpp"

namespace sparcap {
namespace {

constexpr std::size_t record_bytes = 6;  // Of the header, and of a node.
constexpr std::uint32_t first_node_place = 2;

std::uint16_t field(const std::uint8_t* record, std::size_t index) noexcept {
    return static_cast<std::uint16_t>(record[2 * index] | record[2 * index + 1] << 8);
}

SPARCAP_NOINLINE double value_at(std::uint32_t place, const double* workspace) noexcept {
    if (place >= first_node_place) return workspace[place - first_node_place];
    return place == 0 ? 0.0 : 1.0;
}

/// On the bits, since comparing doubles is a library call on a single-precision FPU.
bool is_probability(double p) noexcept {
    const auto bits = detail::bit_cast<std::uint64_t>(p);
    return bits <= detail::bit_cast<std::uint64_t>(1.0) || bits << 1 == 0;
}

}  // namespace

Status FaultTree::open(const void* bytes, std::size_t size) noexcept {
    *this = FaultTree();
    if (bytes == nullptr) return Status::bad_argument;
    if (size < record_bytes) return Status::truncated;
    const auto* header = static_cast<const std::uint8_t*>(bytes);
    const std::uint8_t* first_node = header + record_bytes;
    const std::uint16_t events = field(header, 0);
    const std::uint16_t nodes = field(header, 1);
    const std::uint16_t root = field(header, 2);
    if (size - record_bytes < nodes * record_bytes) return Status::truncated;
    if (root >= first_node_place + nodes) return Status::malformed;

    for (std::uint32_t i = 0; i < nodes; ++i) {
        const std::uint8_t* node = first_node + i * record_bytes;
        if (field(node, 0) >= events) return Status::malformed;
        for (std::size_t branch = 1; branch <= 2; ++branch) {
            if (field(node, branch) < first_node_place) continue;
            const std::uint32_t next = field(node, branch) - first_node_place;
            if (next >= i || field(first_node + next * record_bytes, 0) <= field(node, 0)) {
                return Status::malformed;
            }
        }
    }
    first_node_ = first_node;
    events_ = events;
    nodes_ = nodes;
    root_ = root;
    return Status::ok;
}

std::uint32_t FaultTree::advance(const double* probabilities, double* workspace, std::uint32_t done,
                                 std::uint32_t most_nodes) const noexcept {
    for (; done < nodes_ && most_nodes > 0; ++done, --most_nodes) {
        const std::uint8_t* node = first_node_ + done * record_bytes;
        const double p = probabilities[field(node, 0)];
        const double value = (1.0 - p) * value_at(field(node, 1), workspace) +
                             p * value_at(field(node, 2), workspace);
        // Targets differ in the bits of a NaN that arithmetic makes.
        workspace[done] = is_probability(p) && is_probability(value) ? value : detail::unknown;
    }
    return done;
}

double FaultTree::result(const double* workspace) const noexcept {
    return value_at(root_, workspace);
}

}  // namespace sparcap
