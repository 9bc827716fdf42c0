#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "monitor/risk.hpp"

/// The `extremes` command: independent records through a Monitor that is planned from flags.
namespace sparcap::tool::extremes {

/// The flags, as given.
struct Options {
    std::vector<std::string> files;
    ReadOptions reading;
    double hours = 1.0;

    std::vector<std::string> limits;
    std::vector<std::string> channels;
    std::vector<std::string> references;
    std::optional<double> limit_factor;

    std::string method = "per-channel";
    std::optional<double> decluster_s;
    std::optional<std::uint64_t> k;
    std::optional<double> cut_on;
    double hysteresis = 0.0;

    std::string state_channel;
    std::string edges;
    std::optional<double> window_s;
    std::string weibull;
    std::string weights;
    std::string cases;
};

struct Result {
    Risk risk;
    std::vector<std::string> files;
    double duration_s = 0.0;
    /// Set if any limit is a demonstration, made from the data.
    std::optional<double> limit_factor;
    std::vector<std::string> warnings;  ///< With those of the risk.
};

/// Throws InputError.
Result analyse(const Options& options);

}  // namespace sparcap::tool::extremes
