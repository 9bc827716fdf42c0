#pragma once
#include <cstddef>
#include <functional>

namespace sparcap::tool {

/// Runs job(0) to job(count - 1) on so many threads; 0 means one for each core.
/// If jobs throw, so does this, with the error of the lowest index, whatever the thread count.
void run_in_parallel(std::size_t count, std::size_t threads,
                     const std::function<void(std::size_t)>& job);

}  // namespace sparcap::tool
