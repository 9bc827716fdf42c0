#pragma once
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "study/distribution.hpp"

namespace sparcap::tool::study {

struct Process {
    std::vector<std::string> arguments;  ///< The first is the program's path. No shell reads them.
    std::string folder;                  ///< Where it runs.
    std::string output, errors;          ///< The files that take its two streams.
    double timeout_s = infinity;
    std::function<void()> while_waiting = {};  ///< Called about once a second.
};

struct Ending {
    enum class Kind : std::uint8_t { exited, killed, timed_out };
    Kind kind;
    int code;  ///< The exit code, or the signal.

    bool succeeded() const { return kind == Kind::exited && code == 0; }
};

/// Runs a program to its end. Whatever it starts ends with it, and also with this tool, even if
/// the tool is killed. Throws InputError if it cannot be started.
Ending run_process(const Process& process);

/// The path of a program: by PATH for a bare name, otherwise from `folder`. Empty if none.
std::string find_program(const std::string& name, const std::string& folder);

}  // namespace sparcap::tool::study
