#pragma once
#include <functional>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool {

/// Streams a table or a load file through a model, and hands each block's results to `receive`.
/// Columns are matched by name and converted to the model's units, and a gap in time resets its
/// memory. Returns the warnings. Throws InputError.
std::vector<std::string> predict_file(const ModelFile& model, const std::string& path,
                                      const ReadOptions& options, bool with_sd,
                                      const std::function<void(const Predictions&)>& receive);

}  // namespace sparcap::tool
