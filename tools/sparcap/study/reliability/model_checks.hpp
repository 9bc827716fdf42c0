#pragma once
#include <string>
#include <vector>

#include "study/limit_states/limit_states.hpp"
#include "study/reliability/analysis.hpp"

namespace sparcap::tool::study {

/// An interval takes trained models as exact. These are the warnings where that matters: failure
/// lies outside what a model was trained on, or depends on differences as small as its error.
std::vector<std::string> check_models(const TomlTable& study, const Variables& variables,
                                      const LimitStates& states, const Analysis& analysis);

}  // namespace sparcap::tool::study
