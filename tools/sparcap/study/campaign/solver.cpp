#include "study/campaign/solver.hpp"

#include <filesystem>
#include <fstream>
#include <set>

#include "io/error.hpp"
#include "io/text_file.hpp"
#include "study/campaign/process.hpp"

namespace sparcap::tool::study {
namespace {

namespace fs = std::filesystem;

/// FNV-1a over a list of texts.
struct Fingerprint {
    std::uint64_t value = 0xCBF29CE484222325;

    void add(std::string_view text) {
        constexpr std::uint64_t prime = 0x100000001B3;
        for (const char byte : text) value = (value ^ static_cast<unsigned char>(byte)) * prime;
        value = (value ^ (0x100 + text.size())) * prime;
    }

    void add_contents(const std::string& path) {
        std::ifstream file(path, std::ios::binary);
        std::string block(1U << 16U, '\0');
        while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
            add(std::string_view(block).substr(0, static_cast<std::size_t>(file.gcount())));
        }
    }
};

class SolverReader {
public:
    SolverReader(TomlTable table, const std::string& study_path, const Variables& variables)
        : table_(std::move(table)),
          folder_(fs::canonical(fs::absolute(study_path).parent_path())),
          variables_(variables.names) {}

    Solver read(std::vector<std::string> outputs) {
        solver_.outputs = std::move(outputs);
        read_command();
        for (const std::string& path : paths_of("templates")) read_template(path);
        solver_.files = paths_of("files");
        for (const std::string& path : solver_.files) {
            claim_name("files", fs::path(path).filename());
            fingerprint_.add_contents(path);
        }
        if (table_.has("result")) read_result();
        if (table_.has("timeout")) solver_.timeout_s = table_.positive("timeout");
        if (table_.has("seeds")) solver_.seeds = table_.whole("seeds", 1, 10000);
        if (solver_.seeds > 1 && !uses_seed_) {
            table_.refuse("seeds",
                          "every seed would give the same run, as neither the command nor "
                          "a template has {{seed}}");
        }
        if (table_.has("slurm")) solver_.slurm_flags = table_.texts("slurm");
        for (const std::string& name : variables_) fingerprint_.add(name);
        for (const std::string& name : solver_.outputs) fingerprint_.add(name);
        fingerprint_.add(solver_.result);
        solver_.fingerprint = fingerprint_.value;
        return solver_;
    }

private:
    TemplateText parse(const std::string& text, const std::string& place, bool is_file) {
        TemplateText parsed(text, variables_, folder_, place, is_file);
        uses_seed_ = uses_seed_ || parsed.uses_seed();
        fingerprint_.add(text);
        return parsed;
    }

    void read_command() {
        if (!table_.is_list("command") || table_.texts("command").empty()) {
            table_.refuse(
                "command",
                R"(must be a list of the program and its arguments, such as ["ccx", "-i", "job"])");
        }
        for (const std::string& word : table_.texts("command")) {
            solver_.arguments.push_back(parse(word, table_.place("command"), false));
        }
        if (!solver_.arguments.front().is_constant()) {
            table_.refuse("command", "the program must be the same for every run");
        }
        const std::string name = solver_.arguments.front().filled({});
        solver_.arguments.erase(solver_.arguments.begin());
        solver_.program = find_program(name, folder_);
        if (solver_.program.empty()) {
            table_.refuse(
                "command",
                fmt::format("no program '{}' that can be run; a bare name is looked for on PATH, "
                            "and a path such as ./solver from the study's folder",
                            name));
        }
        // A script is part of the study. A program on PATH may differ from node to node.
        if (name.find('/') != std::string::npos) fingerprint_.add_contents(solver_.program);
        for (const TemplateText& argument : solver_.arguments) {
            const fs::path path = argument.is_constant() ? argument.filled({}) : "";
            std::error_code ignored;
            if (path.string().rfind(folder_.string(), 0) == 0 &&
                fs::is_regular_file(path, ignored)) {
                fingerprint_.add_contents(path);
            }
        }
    }

    std::vector<std::string> paths_of(const std::string& key) const {
        std::vector<std::string> paths =
            table_.has(key) ? table_.texts(key) : std::vector<std::string>();
        for (std::string& path : paths) {
            path = folder_ / path;
            std::error_code ignored;
            if (!fs::is_regular_file(path, ignored))
                table_.refuse(key, fmt::format("no file '{}'", path));
        }
        return paths;
    }

    void claim_name(const std::string& key, const std::string& name) {
        if (!names_.insert(name).second) {
            table_.refuse(key, fmt::format("a run's folder already has a file called '{}'", name));
        }
        fingerprint_.add(name);
    }

    void read_template(const fs::path& path) {
        constexpr std::size_t most_bytes = 256U << 20U;
        const fs::path name = path.extension() == ".template" ? path.stem() : path.filename();
        claim_name("templates", name);
        // The solver gets its own encoding back, unless that hides the braces, as UTF-16 does.
        std::string text = read_bytes(path, most_bytes);
        if (text.find('\0') != std::string::npos) text = read_text_file(path);
        solver_.templates.push_back({name, parse(text, path, true)});
    }

    void read_result() {
        const fs::path path = fs::path(table_.text("result")).lexically_normal();
        if (!path.has_filename() || path.is_absolute() || *path.begin() == "..") {
            table_.refuse("result", "must name a file within the run's folder");
        }
        solver_.result = path;
    }

    TomlTable table_;
    fs::path folder_;
    const std::vector<std::string>& variables_;
    Solver solver_;
    Fingerprint fingerprint_;
    std::set<std::string> names_{output_log, error_log, record_file, lock_file};
    bool uses_seed_ = false;
};

}  // namespace

std::string Solver::key_of(const Run& run) const {
    Fingerprint key{fingerprint};
    // Twelve digits, since the last ones may differ between two machines' mathematics libraries.
    for (const double value : run.values) key.add(fmt::format("{:.12g}", value));
    key.add(fmt::format("{} {}", run.number, run.seed));
    return fmt::format("{:016x}", key.value);
}

std::vector<std::string> read_solver_outputs(const TomlTable& study, const Variables& variables) {
    const TomlTable table = study.table("solver");
    table.allow_only(
        {"command", "templates", "files", "outputs", "result", "timeout", "seeds", "slurm"});
    std::set<std::string> columns{"status", "seed"};
    for (const std::string& name : variables.names) {
        if (!columns.insert(name).second) {
            study.table("variables")
                .refuse(name, "results.csv has a column of this name; choose another");
        }
    }
    std::vector<std::string> outputs = table.texts("outputs");
    if (outputs.empty()) table.refuse("outputs", "must name at least one");
    for (const std::string& name : outputs) {
        if (name.empty() || !columns.insert(name).second) {
            table.refuse("outputs",
                         fmt::format("'{}' is empty, or already a column of results.csv", name));
        }
    }
    return outputs;
}

Solver read_solver(const TomlTable& study, const std::string& study_path,
                   const Variables& variables) {
    return SolverReader(study.table("solver"), study_path, variables)
        .read(read_solver_outputs(study, variables));
}

}  // namespace sparcap::tool::study
