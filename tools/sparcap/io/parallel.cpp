#include "io/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <thread>
#include <vector>

namespace sparcap::tool {

void run_in_parallel(std::size_t count, std::size_t threads,
                     const std::function<void(std::size_t)>& job) {
    if (threads == 0) threads = std::max(1U, std::thread::hardware_concurrency());
    std::vector<std::exception_ptr> errors(count);
    std::atomic<std::size_t> next{0};
    const auto work = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                job(index);
            } catch (...) {
                errors[index] = std::current_exception();
                next = count;
            }
        }
    };
    std::vector<std::future<void>> workers;
    for (std::size_t i = 1; i < std::min(threads, count); ++i) {
        workers.push_back(std::async(std::launch::async, work));
    }
    work();
    for (const auto& worker : workers) worker.wait();
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

}  // namespace sparcap::tool
