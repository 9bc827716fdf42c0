#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "study/campaign/template_text.hpp"
#include "study/variables.hpp"

namespace sparcap::tool::study {

/// What a run's folder holds besides the solver's own files.
constexpr const char* output_log = "stdout.log";
constexpr const char* error_log = "stderr.log";
constexpr const char* record_file = "sparcap-run.toml";
constexpr const char* lock_file = "sparcap-run.lock";

/// A study's [solver].
struct Solver {
    struct Template {
        std::string name;  ///< In a run's folder.
        TemplateText text;
    };

    std::string program;
    std::vector<TemplateText> arguments;
    std::vector<Template> templates;
    std::vector<std::string> files;  ///< Paths of what is copied as it is.
    std::vector<std::string> outputs;
    std::string result = output_log;  ///< The file that has the outputs.
    double timeout_s = infinity;
    std::uint32_t seeds = 1;  ///< Runs at each point.
    std::vector<std::string> slurm_flags;

    /// Changes with anything above that could change a result, the files' contents included.
    std::uint64_t fingerprint = 0;

    /// Stands for this solver with the values and the seed of `run`.
    std::string key_of(const Run& run) const;
};

/// The names that [solver] gives to its outputs, without a look at its program or files.
std::vector<std::string> read_solver_outputs(const TomlTable& study, const Variables& variables);

/// Throws InputError for a program or a file that is missing, and for a bad template.
Solver read_solver(const TomlTable& study, const std::string& study_path,
                   const Variables& variables);

}  // namespace sparcap::tool::study
