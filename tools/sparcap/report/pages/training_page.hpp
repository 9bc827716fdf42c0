#pragma once
#include "report/page.hpp"
#include "train/train.hpp"

namespace sparcap::tool {

Page training_page(const TrainResult& result, const TrainOptions& options);

}  // namespace sparcap::tool
