#pragma once
#include "system/tree.hpp"

namespace sparcap::tool::system {

/// Builds into the events' laws all the evidence that leaves them independent, and keeps the rest
/// in tree.evidence. Throws InputError for evidence that the laws rule out.
void absorb_evidence(Tree& tree);

}  // namespace sparcap::tool::system
