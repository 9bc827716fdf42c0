#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "study/campaign/run_store.hpp"
#include "study/random.hpp"

namespace sparcap::tool::study {

/// Where and how the solver is run. None of it changes a result.
struct Execution {
    std::string folder;
    std::uint64_t jobs = 0;  ///< Solvers at once; 0 means one for each core.
    bool slurm = false;
    bool retry = false;  ///< Repeat the finished runs that gave no result.
};

/// The runs of a study's solver, in the order of their rows in results.csv.
class Campaign {
public:
    Campaign(const TomlTable& study, std::string study_path, const Variables& variables,
             Execution execution, std::uint64_t seed);

    /// Runs each point with each seed, unless the folder has that run, and rewrites results.csv.
    void add(const Matrix& points);

    const Solver& solver() const { return store_.solver(); }
    const std::vector<Run>& runs() const { return runs_; }
    const std::vector<Outcome>& outcomes() const { return outcomes_; }
    /// How many runs were already finished.
    std::size_t reused() const { return reused_; }
    std::string results_path() const;
    /// What went wrong in a run, and where its logs are.
    std::string trouble_of(std::size_t index) const;

private:
    void perform(const std::vector<Run>& waiting) const;
    void write_results() const;

    std::string study_path_;
    std::vector<std::string> variables_;
    Execution execution_;
    RunStore store_;
    Random seeds_;
    std::vector<Run> runs_;
    std::vector<Outcome> outcomes_;
    std::size_t reused_ = 0;
};

}  // namespace sparcap::tool::study
