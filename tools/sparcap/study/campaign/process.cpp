#include "study/campaign/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <thread>

#include "io/error.hpp"
#include "study/campaign/descriptor.hpp"

namespace sparcap::tool::study {
namespace {

using Seconds = std::chrono::duration<double>;

std::array<int, 2> open_pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        fail("cannot start a process: {}", std::strerror(errno));
    return ends;
}

/// A process group whose leader only waits for this tool's end of a pipe to close, and then kills
/// the group. No signal handler could do that for a tool that is itself killed outright.
class GuardedGroup {
public:
    GuardedGroup() : GuardedGroup(open_pipe()) {}
    GuardedGroup(const GuardedGroup&) = delete;
    GuardedGroup& operator=(const GuardedGroup&) = delete;
    ~GuardedGroup() {
        kill_all();
        waitpid(leader_, nullptr, 0);
    }

    pid_t id() const { return leader_; }
    void kill_all() const { kill(-leader_, SIGKILL); }

private:
    explicit GuardedGroup(std::array<int, 2> ends)
        : watched_(ends[0]), held_(ends[1]), leader_(fork()) {
        if (leader_ < 0) fail("cannot start a process: {}", std::strerror(errno));
        if (leader_ == 0) guard();
        setpgid(leader_, leader_);
    }

    [[noreturn]] void guard() const {
        if (setpgid(0, 0) != 0) _exit(1);
        dup2(watched_.number(), STDIN_FILENO);
        closefrom(STDIN_FILENO + 1);
        char byte = 0;
        while (read(STDIN_FILENO, &byte, 1) < 0 && errno == EINTR) continue;
        kill(-getpid(), SIGKILL);
        _exit(1);
    }

    Descriptor watched_, held_;
    pid_t leader_;
};

pid_t spawn(const Process& process, pid_t group) {
    std::vector<std::string> arguments = process.arguments;
    std::vector<char*> pointers(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();

    constexpr int writing = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, process.output.c_str(), writing, 0666);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, process.errors.c_str(), writing, 0666);
    posix_spawn_file_actions_addchdir_np(&files, process.folder.c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawnattr_setpgroup(&attributes, group);
    pid_t child = 0;
    const int error =
        posix_spawn(&child, pointers[0], &files, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) {
        fail("{}: cannot run it: {}{}", arguments[0], std::strerror(error),
             error == ENOEXEC ? "; a script needs a first line such as #!/bin/sh" : "");
    }
    return child;
}

bool is_program(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
           access(path.c_str(), X_OK) == 0;
}

}  // namespace

Ending run_process(const Process& process) {
    const GuardedGroup group;
    const pid_t child = spawn(process, group.id());
    const auto start = std::chrono::steady_clock::now();
    int status = 0;
    for (double next_call = 0.0; waitpid(child, &status, WNOHANG) == 0;) {
        const double elapsed = Seconds(std::chrono::steady_clock::now() - start).count();
        if (elapsed > process.timeout_s) {
            group.kill_all();
            kill(child, SIGKILL);  // In case it has left the group.
            waitpid(child, nullptr, 0);
            return {Ending::Kind::timed_out, 0};
        }
        if (process.while_waiting && elapsed >= next_call) {
            process.while_waiting();
            next_call = elapsed + 1.0;
        }
        std::this_thread::sleep_for(Seconds(std::clamp(elapsed / 50.0, 0.0005, 0.2)));
    }
    if (WIFSIGNALED(status)) return {Ending::Kind::killed, WTERMSIG(status)};
    return {Ending::Kind::exited, WEXITSTATUS(status)};
}

std::string find_program(const std::string& name, const std::string& folder) {
    if (name.find('/') != std::string::npos) {
        const std::string path = name.front() == '/' ? name : folder + "/" + name;
        return is_program(path) ? path : "";
    }
    const char* search_path = std::getenv("PATH");
    std::istringstream folders(search_path != nullptr ? search_path : "/usr/bin:/bin");
    for (std::string path; std::getline(folders, path, ':');) {
        // A relative entry would mean something else in a run's folder.
        if (path.find('/') == 0 && is_program(path.append("/").append(name))) return path;
    }
    return "";
}

}  // namespace sparcap::tool::study
