#pragma once
#include <vector>

#include "study/limit_states/responses.hpp"
#include "study/variables.hpp"

namespace sparcap::tool::study {

/// The trained models of a study's [models], which predict through the library.
/// Throws InputError for one whose inputs are not among the variables.
std::vector<Responses> read_models(const TomlTable& study, const Variables& variables);
std::vector<std::string> model_paths(const TomlTable& study);

}  // namespace sparcap::tool::study
