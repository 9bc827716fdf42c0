#include "io/input_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "io/error.hpp"

namespace sparcap::tool {

InputFile::InputFile(std::string path) : name_(std::move(path)) {
    descriptor_ = name_ == "-" ? dup(STDIN_FILENO) : open(name_.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail("{}: cannot read: {}", name_, std::strerror(errno));
    struct stat status {};
    // Files that the kernel makes up report a size of zero, and are read like pipes.
    if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0) {
        const off_t origin = std::clamp<off_t>(lseek(descriptor_, 0, SEEK_CUR), 0, status.st_size);
        origin_ = origin;
        size_ = status.st_size - origin;
    }
}

InputFile::InputFile(InputFile&& other) noexcept
    : name_(std::move(other.name_)),
      descriptor_(std::exchange(other.descriptor_, -1)),
      size_(other.size_),
      origin_(other.origin_),
      position_(other.position_),
      kept_(std::move(other.kept_)),
      keeping_(other.keeping_),
      pipe_ended_(other.pipe_ended_) {}

InputFile::~InputFile() {
    if (descriptor_ >= 0) close(descriptor_);
}

std::size_t InputFile::read(char* to, std::size_t count) {
    std::size_t done = 0;
    if (position_ < kept_.size()) {
        done = kept_.copy(to, count, position_);
        position_ += done;
    }
    while (done < count && !pipe_ended_) {
        const std::size_t fresh = read_descriptor(to + done, count - done);
        if (fresh == 0) {
            pipe_ended_ = !size_;
            break;
        }
        if (keeping_ && !size_) kept_.append(to + done, fresh);
        position_ += fresh;
        done += fresh;
    }
    return done;
}

std::size_t InputFile::read_descriptor(char* to, std::size_t count) {
    for (;;) {
        const ssize_t got =
            size_ ? pread(descriptor_, to, count, static_cast<off_t>(origin_ + position_))
                  : ::read(descriptor_, to, count);
        if (got >= 0) return got;
        if (errno != EINTR) fail("{}: cannot read: {}", name_, std::strerror(errno));
    }
}

void InputFile::skip(std::uint64_t count) {
    if (size_) {
        position_ = std::min(position_ + count, *size_);
        return;
    }
    std::array<char, 16384> discarded{};
    while (count > 0) {
        const std::size_t got =
            read(discarded.data(), std::min<std::uint64_t>(count, discarded.size()));
        if (got == 0) return;
        count -= got;
    }
}

bool InputFile::may_look_further() const {
    constexpr std::uint64_t most_kept = 6 << 20;
    return size_ || position_ < most_kept;
}

void InputFile::rewind_for_good() {
    rewind();
    keeping_ = false;
}

}  // namespace sparcap::tool
