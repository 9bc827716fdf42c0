#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "io/error.hpp"
#include "monitor/state_file.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {

StateLock::StateLock(const std::string& state_path) {
    std::error_code error;
    const std::filesystem::path target = std::filesystem::weakly_canonical(state_path, error);
    path_ = (error ? state_path : target.string()) + ".lock";
    // The holder before may remove the file, and a lock on a removed file keeps nobody out.
    for (struct stat held{}, named{};; close(descriptor_)) {
        descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor_ < 0)
            fail("{}: cannot write beside it: {}", state_path, std::strerror(errno));
        show_progress("waiting for another process to finish with " + state_path);
        const int cause = flock(descriptor_, LOCK_EX) == 0 ? 0 : errno;
        show_progress("");
        if (cause != 0 && cause != EINTR) {
            close(descriptor_);
            fail("{}: cannot lock it: {}", state_path, std::strerror(cause));
        }
        if (cause == 0 && fstat(descriptor_, &held) == 0 && stat(path_.c_str(), &named) == 0 &&
            held.st_ino == named.st_ino) {
            return;
        }
    }
}

StateLock::~StateLock() {
    unlink(path_.c_str());
    close(descriptor_);
}

}  // namespace sparcap::tool
