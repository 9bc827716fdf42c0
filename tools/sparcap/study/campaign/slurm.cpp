#include "study/campaign/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "io/error.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "study/campaign/process.hpp"

namespace sparcap::tool::study {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_tasks = 1000;  // Slurm's default limit on an array.

/// The command comes as arguments, so that no path or name is ever read by a shell.
constexpr const char* job_script = "#!/bin/sh\nexec \"$@\"\n";

/// A line for each run: its task, key, number, seed and values.
std::string list_of(const Solver& solver, const std::vector<Run>& runs) {
    std::string text;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        text += fmt::format("{} {} {} {} {}\n", i % most_tasks, solver.key_of(runs[i]),
                            runs[i].number, runs[i].seed, fmt::join(runs[i].values, " "));
    }
    return text;
}

}  // namespace

void perform_on_slurm(const RunStore& store, const std::string& study_path,
                      const std::vector<Run>& runs, const std::function<void()>& while_waiting) {
    const std::string sbatch = find_program("sbatch", "");
    if (sbatch.empty())
        fail("--slurm: no program 'sbatch' on PATH; run this on a Slurm login node");
    const fs::path campaign = fs::canonical(store.folder());
    const fs::path folder = campaign / "slurm";
    fs::create_directories(folder);
    // Named for its contents, as an array of an interrupted campaign may still be reading its own.
    const std::string text = list_of(store.solver(), runs);
    const std::string list =
        folder / fmt::format("runs-{:016x}.txt", std::hash<std::string>()(text));
    write_file(list, text);
    write_file(folder / "job.sh", job_script);

    Process process{
        {sbatch, "--job-name=sparcap"}, folder, folder / "sbatch.out", folder / "sbatch.err"};
    std::vector<std::string>& words = process.arguments;
    words.insert(words.end(), store.solver().slurm_flags.begin(), store.solver().slurm_flags.end());
    words.insert(words.end(), {"--wait", "--parsable",
                               fmt::format("--array=0-{}", std::min(runs.size(), most_tasks) - 1),
                               "job.sh", fs::read_symlink("/proc/self/exe"), "simulate",
                               fs::absolute(study_path), "--out", campaign, "--slurm-task", list});
    process.while_waiting = while_waiting;
    // Once there is a job number, a task that fails shows as runs that are not finished.
    if (!run_process(process).succeeded() && fs::is_empty(process.output)) {
        std::string message = read_text_file(process.errors);
        std::replace(message.begin(), message.end(), '\n', ' ');
        fail("--slurm: the job was not accepted: {}", message);
    }
}

void perform_slurm_task(const RunStore& store, const std::string& list_path) {
    const char* own_task = std::getenv("SLURM_ARRAY_TASK_ID");
    if (own_task == nullptr) fail("--slurm-task: is only for the jobs that --slurm submits");
    std::ifstream list(list_path);
    if (!list) fail("{}: cannot read the list of runs", list_path);
    for (std::string line; std::getline(list, line);) {
        std::istringstream fields(line);
        std::string task, key;
        Run run;
        if (!(fields >> task >> key >> run.number >> run.seed) || task != own_task) continue;
        for (double value = 0.0; fields >> value;) run.values.push_back(value);
        if (key != store.solver().key_of(run)) {
            fail("{}: the study has changed since this job was submitted", list_path);
        }
        store.perform(run);
    }
}

}  // namespace sparcap::tool::study
