#pragma once
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace sparcap::tool {

/// The flags of `train`, under the same names. What is left empty is searched for or has a default.
struct TrainOptions {
    std::string model = "auto";
    std::string kernel;
    std::optional<std::uint64_t> inducing, hidden, layers, degree, trees, depth;
    bool joint = false;
    bool no_sd = false;

    /// A row's weight is 1 + alpha u^beta, where u in [0, 1] says how extreme its output is.
    std::optional<double> alpha;
    double beta = 2.0;
    std::string weights = "centred";

    double memory_s = 0.0;

    std::string target = "host";
    std::optional<std::uint64_t> max_flash, max_ram, max_instructions;

    std::optional<std::uint64_t> folds;
    double effort = 1.0;  ///< Multiplies the work that the search may do.
    std::uint64_t seed = 1;
    std::uint64_t threads = 0;
    /// Gets a line of text now and then, from one thread at a time.
    std::function<void(const std::string&)> progress;

    /// The alpha in force. By default a virtual sensor has none, as it would inflate the ranges.
    double extreme_weight() const {
        return alpha.value_or(model == "sgpr" && memory_s == 0.0 ? 5.0 : 0.0);
    }
};

}  // namespace sparcap::tool
