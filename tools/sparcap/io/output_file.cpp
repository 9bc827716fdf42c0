#include "io/output_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "io/error.hpp"

namespace sparcap::tool {

namespace fs = std::filesystem;

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    if (fs::is_regular_file(status)) target_ = fs::canonical(path_).string();
    if (fs::is_regular_file(status) || !fs::exists(status)) {
        temporary_ = fmt::format("{}.{}.tmp", target_, getpid());
    }
    file_ = std::fopen((temporary_.empty() ? target_ : temporary_).c_str(), "wbe");
    if (file_ == nullptr) fail_to_write();
    if (fs::is_regular_file(status)) fs::permissions(temporary_, status.permissions(), ignored);
}

OutputFile::~OutputFile() {
    if (file_ != nullptr) std::fclose(file_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail_to_write();
}

void OutputFile::commit() {
    if (std::fflush(file_) != 0) fail_to_write();
    if (temporary_.empty()) return;
    if (fsync(fileno(file_)) != 0 || std::rename(temporary_.c_str(), target_.c_str()) != 0) {
        fail_to_write();
    }
    temporary_.clear();
}

void OutputFile::fail_to_write() const {
    fail("{}: cannot write: {}", path_, std::strerror(errno));
}

void write_file(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void refuse_to_overwrite(const std::string& input, const std::string& output) {
    std::error_code ignored;
    if (fs::equivalent(input, output, ignored)) {
        fail("{}: is an input, and would be overwritten; choose another name", output);
    }
}

}  // namespace sparcap::tool
