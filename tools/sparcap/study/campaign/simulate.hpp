#pragma once
#include <optional>
#include <string>
#include <vector>

#include "study/campaign/campaign.hpp"
#include "study/design/design.hpp"

namespace sparcap::tool::study {

struct SimulateOptions {
    std::string path;
    DesignOptions design;
    Execution execution;
    /// If set, points are added until surrogate_errors() are all this small, or up to max_points.
    std::optional<double> goal;
    std::optional<std::uint64_t> max_points;
};

struct OutputSummary {
    std::string name;
    double mean, sd, min, max;              ///< Over the runs that gave a result.
    double surrogate_error = not_a_number;  ///< Only with a goal.
};

struct SimulateResult {
    std::string results_path;
    std::size_t points = 0, runs = 0, reused = 0;
    std::vector<std::pair<std::string, std::size_t>> statuses;  ///< How many runs have each.
    std::vector<OutputSummary> outputs;
    std::vector<std::string> warnings;
};

/// Runs a study's solver over a design. Throws InputError for a bad study, and if no run works.
SimulateResult simulate(const SimulateOptions& options);

/// The same on a node of a cluster, for the runs that the submitting tool has listed.
void simulate_slurm_task(const SimulateOptions& options, const std::string& list_path);

}  // namespace sparcap::tool::study
