#pragma once
#include <fcntl.h>
#include <gmock/gmock.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace sparcap::test {

struct Outcome {
    int exit_code = -1;  ///< -1 after a crash.
    std::string out;
    std::string err;
};

/// Runs the built `sparcap` as a user would.
inline Outcome run_tool(std::vector<std::string> arguments,
                        const std::string& standard_input = "/dev/null") {
    const Scratch scratch;
    arguments.insert(arguments.begin(), SPARCAP_BINARY_DIR "/sparcap");
    std::vector<char*> argv(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

    const std::string out = scratch.write("out", "");
    const std::string err = scratch.write("err", "");
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, standard_input.c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
    pid_t child = 0;
    const int error = posix_spawn(&child, argv[0], &files, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    int status = 0;
    if (error != 0 || waitpid(child, &status, 0) != child) {
        throw std::runtime_error("cannot run " + arguments[0]);
    }
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents_of(out), contents_of(err)};
}

/// Adds --json, and parses what a successful run prints.
inline nlohmann::json json_of(std::vector<std::string> arguments) {
    arguments.emplace_back("--json");
    const Outcome outcome = run_tool(arguments);
    if (outcome.exit_code != 0) throw std::runtime_error("sparcap failed: " + outcome.err);
    return nlohmann::json::parse(outcome.out);
}

/// The message of a run that must be refused.
inline std::string refusal_of(const std::vector<std::string>& arguments) {
    const Outcome outcome = run_tool(arguments);
    EXPECT_EQ(outcome.exit_code, 2) << outcome.err;
    return outcome.err;
}

}  // namespace sparcap::test
