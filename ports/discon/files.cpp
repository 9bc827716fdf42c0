#include "files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

namespace sparcap::discon {
namespace {

[[noreturn]] void fail(const std::string& path) {
    throw std::system_error(errno, std::generic_category(), path);
}

/// Through any links, so that two names of one file are one.
std::string real_path(const std::string& path) { return std::filesystem::weakly_canonical(path); }

}  // namespace

// Without O_NONBLOCK, a pipe in a file's place would hold up the controller for ever.
Descriptor::Descriptor(const std::string& path, int flags)
    : number_(open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, 0666)) {
    if (number_ < 0) fail(path);
}

Descriptor::~Descriptor() { close(number_); }

StateLock::StateLock(const std::string& state) : path_(real_path(state) + ".lock") {
    // Each holder removes the file as it leaves, and a lock on a removed file keeps nobody out.
    struct stat held {};
    struct stat named {};
    do {
        file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
        if (flock(file_->get(), LOCK_EX | LOCK_NB) != 0 || fstat(file_->get(), &held) != 0) {
            if (errno != EWOULDBLOCK) fail(path_);
            throw std::runtime_error(state + ": another monitor is using it");
        }
    } while (stat(path_.c_str(), &named) != 0 || held.st_ino != named.st_ino);
}

StateLock::~StateLock() { unlink(path_.c_str()); }

Buffer read_file(const std::string& path, std::size_t most_bytes) {
    const Descriptor file(path, O_RDONLY);
    struct stat status {};
    if (fstat(file.get(), &status) != 0) fail(path);
    if (!S_ISREG(status.st_mode)) throw std::runtime_error(path + ": it is not a file");
    if (static_cast<std::uint64_t>(status.st_size) > most_bytes) {
        throw std::runtime_error(path + ": it is over " + std::to_string(most_bytes) + " bytes");
    }
    Buffer bytes(static_cast<std::size_t>(status.st_size));
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count = read(file.get(), bytes.data() + done, bytes.size() - done);
        if (count < 0) fail(path);
        if (count == 0) throw std::runtime_error(path + ": it shrank while it was read");
        done += count;
    }
    return bytes;
}

void replace_file(const std::string& path, std::string_view bytes) {
    const std::filesystem::path target = real_path(path);
    const std::string temporary = target.string() + ".tmp";
    try {
        const Descriptor file(temporary, O_WRONLY | O_CREAT | O_TRUNC);
        while (!bytes.empty()) {
            const ssize_t count = write(file.get(), bytes.data(), bytes.size());
            if (count < 0) fail(path);
            bytes.remove_prefix(count);
        }
        if (fsync(file.get()) != 0 || rename(temporary.c_str(), target.c_str()) != 0) fail(path);
    } catch (const std::system_error&) {
        unlink(temporary.c_str());
        throw;
    }
    fsync(Descriptor(std::filesystem::absolute(target).parent_path(), O_RDONLY).get());
}

}  // namespace sparcap::discon
