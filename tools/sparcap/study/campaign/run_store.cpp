#include "study/campaign/run_store.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "io/error.hpp"
#include "io/output_file.hpp"
#include "study/campaign/descriptor.hpp"
#include "study/campaign/process.hpp"
#include "study/campaign/solver_result.hpp"

namespace sparcap::tool::study {
namespace {

namespace fs = std::filesystem;

/// As a TOML string. Only printable ASCII is kept, as a solver's words may be in any encoding.
std::string toml_string(const std::string& text) {
    std::string result = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\') result += '\\';
        result += letter >= ' ' && letter <= '~' ? letter : '?';
    }
    return result + '"';
}

void make_folder(const std::string& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) fail("{}: cannot make this folder: {}", path, error.message());
}

}  // namespace

RunStore::RunStore(Solver solver, std::string folder)
    : solver_(std::move(solver)), folder_(std::move(folder)) {
    if (folder_.empty()) fail("--out: needs the name of a folder");
    make_folder(folder_);
}

std::string RunStore::folder_of(const Run& run) const {
    return fs::path(folder_) / "runs" / fmt::format("{:04}", run.number);
}

std::optional<Outcome> RunStore::finished(const Run& run) const {
    const std::string path = folder_of(run) + "/" + record_file;
    if (!fs::exists(path)) return std::nullopt;
    const TomlTable record = TomlTable::read(path);
    if (record.text("key") != solver_.key_of(run)) {
        fail(
            "{}: was run with other inputs or another solver, so its result cannot be used; "
            "choose another --out, or remove {}",
            folder_of(run), folder_);
    }
    Outcome outcome{record.text("status"), record.text("reason"), record.numbers("outputs")};
    if (outcome.outputs.size() != (outcome.ok() ? solver_.outputs.size() : 0)) {
        record.refuse("outputs", "does not fit the status; remove this file to repeat the run");
    }
    return outcome;
}

void RunStore::forget(const Run& run) const { fs::remove(fs::path(folder_of(run)) / record_file); }

void RunStore::perform(const Run& run) const {
    const std::string folder = folder_of(run);
    make_folder(folder);
    const std::string lock_path = folder + "/" + lock_file;
    if (!fs::is_empty(folder) && !fs::exists(lock_path)) {
        fail("{}: holds files that sparcap did not make; choose another --out", folder);
    }
    // Some cluster file systems have no locks. Only two campaigns at once would miss them.
    const Descriptor lock(open(lock_path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
    if (lock.number() < 0) fail("{}: cannot write: {}", lock_path, std::strerror(errno));
    flock(lock.number(), LOCK_EX);
    if (finished(run)) return;

    prepare(run);
    const Outcome outcome = solve(run);
    write_file(folder + "/" + record_file,
               fmt::format("key = \"{}\"\nstatus = \"{}\"\nreason = {}\noutputs = [{:.16e}]\n",
                           solver_.key_of(run), outcome.status, toml_string(outcome.reason),
                           fmt::join(outcome.outputs, ", ")));
}

void RunStore::prepare(const Run& run) const {
    const fs::path folder = folder_of(run);
    // What an interrupted run left must not be taken for this one's result.
    const std::vector<fs::path> left(fs::directory_iterator(folder), {});
    for (const fs::path& path : left) {
        if (path.filename() != lock_file) fs::remove_all(path);
    }
    for (const std::string& path : solver_.files) {
        fs::copy_file(path, folder / fs::path(path).filename());
    }
    for (const Solver::Template& input : solver_.templates) {
        write_file(folder / input.name, input.text.filled(run));
    }
}

Outcome RunStore::solve(const Run& run) const {
    const fs::path folder = folder_of(run);
    Process process{
        {solver_.program}, folder, folder / output_log, folder / error_log, solver_.timeout_s};
    for (const TemplateText& argument : solver_.arguments) {
        process.arguments.push_back(argument.filled(run));
    }
    const Ending ending = run_process(process);
    if (ending.kind == Ending::Kind::timed_out) {
        return {"timeout", fmt::format("stopped after {} s", solver_.timeout_s), {}};
    }
    if (!ending.succeeded()) {
        const bool killed = ending.kind == Ending::Kind::killed;
        return {"failed",
                fmt::format("{} {}", killed ? "killed by signal" : "exit code", ending.code),
                {}};
    }
    try {
        return {"ok", "", read_solver_result(folder / solver_.result, solver_.outputs)};
    } catch (const InputError& error) {
        const std::string cause = error.what();
        const std::string prefix = folder / "";
        return {"no_result", cause.substr(cause.rfind(prefix, 0) == 0 ? prefix.size() : 0), {}};
    }
}

}  // namespace sparcap::tool::study
