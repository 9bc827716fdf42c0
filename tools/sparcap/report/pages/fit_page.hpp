#pragma once
#include "report/page.hpp"
#include "study/fit/fit_file.hpp"

namespace sparcap::tool {

/// The result must have been made with FitOptions::with_samples.
Page fit_page(const study::FitResult& result);

}  // namespace sparcap::tool
