#pragma once
#include <functional>
#include <string>
#include <vector>

#include "study/campaign/run_store.hpp"

namespace sparcap::tool::study {

/// Submits the runs as one job array, and waits for it. Its tasks run this same tool, which the
/// nodes must see at the same path, like the study and the campaign's folder.
/// Throws InputError if Slurm refuses the job.
void perform_on_slurm(const RunStore& store, const std::string& study_path,
                      const std::vector<Run>& runs, const std::function<void()>& while_waiting);

/// On a node: performs this task's share of the runs in the list that perform_on_slurm() wrote.
void perform_slurm_task(const RunStore& store, const std::string& list_path);

}  // namespace sparcap::tool::study
