#include "system/evidence.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "io/error.hpp"

namespace sparcap::tool::system {

void absorb_evidence(Tree& tree) {
    // Each of these is one finding: sound at a time, or failed by it.
    std::vector<Evidence> open;
    for (const Evidence& both : std::exchange(tree.evidence, {})) {
        if (both.sound_at >= 0.0) open.push_back({both.node, both.sound_at, infinity, both.place});
        if (both.failed_by < infinity)
            open.push_back({both.node, -infinity, both.failed_by, both.place});
    }
    std::set<std::tuple<NodeId, double, double>> seen;
    std::map<NodeId, Evidence> on_events;
    while (!open.empty()) {
        const Evidence found = open.back();
        open.pop_back();
        if (!seen.emplace(found.node, found.sound_at, found.failed_by).second) continue;
        const Node& node = tree.nodes[found.node];
        const bool failed = found.failed_by < infinity;
        const bool own_law =
            node.kind == Kind::event && !node.is_paced() && (!failed || node.triggers.empty());
        const bool holds_for_inputs =
            node.kind == (failed ? Kind::all : Kind::any) ||
            ((node.kind == Kind::all || node.kind == Kind::any) && node.inputs.size() == 1);
        if (own_law) {
            Evidence& all = on_events.emplace(found.node, found).first->second;
            all.sound_at = std::max(all.sound_at, found.sound_at);
            all.failed_by = std::min(all.failed_by, found.failed_by);
        }
        if (!own_law && !holds_for_inputs) {
            tree.evidence.push_back(found);
            continue;
        }
        for_each_cause(node, [&](NodeId cause) {
            open.push_back({cause, found.sound_at, found.failed_by, found.place});
        });
    }
    for (const auto& [id, found] : on_events) {
        Node& event = tree.nodes[id];
        if (!(event.life.chance_between(found.sound_at, found.failed_by) > 1e-280)) {
            fail(
                "{}: the evidence on '{}' is impossible, given its lifetime and the other evidence",
                found.place, event.name);
        }
        event.life = event.life.given(found.sound_at, found.failed_by);
    }
}

}  // namespace sparcap::tool::system
