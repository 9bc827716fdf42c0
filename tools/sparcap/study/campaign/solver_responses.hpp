#pragma once
#include "study/campaign/campaign.hpp"
#include "study/limit_states/responses.hpp"

namespace sparcap::tool::study {

/// The outputs of a study's solver, each point of which is a run of a campaign. Nothing is run or
/// written until the first is asked for. A run without a result throws InputError, as it may well
/// be a failure. For one thread only.
Responses solver_responses(const TomlTable& study, const std::string& study_path,
                           const Variables& variables, const Execution& execution,
                           std::uint64_t seed);

}  // namespace sparcap::tool::study
