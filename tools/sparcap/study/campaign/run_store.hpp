#pragma once
#include <optional>
#include <string>

#include "study/campaign/solver.hpp"

namespace sparcap::tool::study {

struct Outcome {
    std::string status = "not_run";  ///< Or ok, failed, timeout or no_result.
    std::string reason;              ///< Empty if ok.
    Vector outputs;                  ///< Empty unless ok.

    bool ok() const { return status == "ok"; }
};

/// The folder of a campaign, with a folder for each run. A run is finished once its record has
/// appeared there, so a campaign may be killed at any time, and shared by several processes.
class RunStore {
public:
    RunStore(Solver solver, std::string folder);

    const Solver& solver() const { return solver_; }
    const std::string& folder() const { return folder_; }
    std::string folder_of(const Run& run) const;

    /// Nothing if the run is not finished. Throws InputError if it belongs to another study.
    std::optional<Outcome> finished(const Run& run) const;
    /// Makes a finished run unfinished.
    void forget(const Run& run) const;
    /// Runs the solver in a clean folder, unless the run is finished.
    void perform(const Run& run) const;

private:
    void prepare(const Run& run) const;
    Outcome solve(const Run& run) const;

    Solver solver_;
    std::string folder_;
};

}  // namespace sparcap::tool::study
