#include "study/campaign/campaign.hpp"

#include <chrono>
#include <cmath>
#include <mutex>

#include "io/error.hpp"
#include "io/output_file.hpp"
#include "io/parallel.hpp"
#include "report/csv.hpp"
#include "report/terminal.hpp"
#include "study/campaign/slurm.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t most_runs = 1'000'000;

class Progress {
public:
    Progress(std::size_t all, std::size_t waiting) : all_(all), waiting_(waiting) { show(0); }
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { show_progress(""); }

    void show(std::size_t done) const {
        std::string text = fmt::format("{} of {} runs", all_ - waiting_ + done, all_);
        if (done > 0) {
            const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
            const double left =
                spent.count() * static_cast<double>(waiting_ - done) / static_cast<double>(done);
            text += fmt::format(", about {} left", duration_text(std::ceil(left)));
        }
        show_progress(text);
    }

private:
    std::size_t all_, waiting_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

Campaign::Campaign(const TomlTable& study, std::string study_path, const Variables& variables,
                   Execution execution, std::uint64_t seed)
    : study_path_(std::move(study_path)),
      variables_(variables.names),
      execution_(std::move(execution)),
      store_(read_solver(study, study_path_, variables), execution_.folder),
      seeds_(Random(seed).stream(UINT64_MAX)) {
    if (execution_.slurm && execution_.jobs > 0) fail("--jobs and --slurm exclude each other");
}

void Campaign::add(const Matrix& points) {
    const std::size_t first = runs_.size();
    if (first + points.rows() * solver().seeds > most_runs) {
        fail("a campaign has at most {} runs, not {}", most_runs,
             first + points.rows() * solver().seeds);
    }
    for (std::size_t i = 0; i < points.rows(); ++i) {
        for (std::uint32_t repeat = 0; repeat < solver().seeds; ++repeat) {
            const auto seed = static_cast<std::uint32_t>(1 + seeds_.below(INT32_MAX));
            runs_.push_back({runs_.size() + 1, seed, points.row(i)});
        }
    }
    std::vector<Run> waiting;
    for (std::size_t i = first; i < runs_.size(); ++i) {
        const std::optional<Outcome> outcome = store_.finished(runs_[i]);
        if (!outcome || (execution_.retry && !outcome->ok())) waiting.push_back(runs_[i]);
    }
    reused_ += runs_.size() - first - waiting.size();
    if (!waiting.empty()) perform(waiting);
    for (std::size_t i = first; i < runs_.size(); ++i) {
        outcomes_.push_back(store_.finished(runs_[i]).value_or(Outcome()));
    }
    write_results();
}

void Campaign::perform(const std::vector<Run>& waiting) const {
    for (const Run& run : waiting) {
        if (execution_.retry) store_.forget(run);
    }
    const Progress progress(runs_.size(), waiting.size());
    std::size_t done = 0;
    if (execution_.slurm) {
        perform_on_slurm(store_, study_path_, waiting, [&] {
            // Tasks start in order, so this need not look at every folder of a shared file system.
            while (done < waiting.size() && store_.finished(waiting[done])) ++done;
            progress.show(done);
        });
        return;
    }
    std::mutex mutex;
    run_in_parallel(waiting.size(), execution_.jobs, [&](std::size_t i) {
        store_.perform(waiting[i]);
        const std::lock_guard lock(mutex);
        progress.show(++done);
    });
}

std::string Campaign::results_path() const {
    const std::string& folder = store_.folder();
    return folder + (folder.back() == '/' ? "" : "/") + "results.csv";
}

std::string Campaign::trouble_of(std::size_t index) const {
    const Outcome& outcome = outcomes_[index];
    if (outcome.reason.empty()) {
        return fmt::format("run {}: its Slurm task did not finish it; see {}/slurm", index + 1,
                           store_.folder());
    }
    return fmt::format("run {}: {}; see the logs in {}", index + 1, outcome.reason,
                       store_.folder_of(runs_[index]));
}

void Campaign::write_results() const {
    const bool with_seed = solver().seeds > 1;
    OutputFile file(results_path());
    for (const std::string& name : variables_) file.write(csv_cell(name) + ",");
    if (with_seed) file.write("seed,");
    for (const std::string& name : solver().outputs) file.write(csv_cell(name) + ",");
    file.write("status\n");
    for (std::size_t i = 0; i < runs_.size(); ++i) {
        for (const double value : runs_[i].values) file.write(fmt::format("{},", value));
        if (with_seed) file.write(fmt::format("{},", runs_[i].seed));
        for (const double value : outcomes_[i].outputs) file.write(fmt::format("{},", value));
        if (!outcomes_[i].ok()) file.write(std::string(solver().outputs.size(), ','));
        file.write(outcomes_[i].status + "\n");
    }
    file.commit();
}

}  // namespace sparcap::tool::study
