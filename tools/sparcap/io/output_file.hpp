#pragma once
#include <cstdio>
#include <string>
#include <string_view>

namespace sparcap::tool {

/// A file that appears whole or not at all: it replaces `path` only in commit().
/// Devices and pipes, which cannot be replaced, are written directly. Failures throw InputError.
class OutputFile {
public:
    explicit OutputFile(std::string path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail_to_write() const;

    std::string path_;
    std::string target_;     // path_ with links followed, so that a link stays a link.
    std::string temporary_;  // Empty when writing directly, and after commit().
    std::FILE* file_ = nullptr;
};

void write_file(const std::string& path, std::string_view bytes);

/// Throws if `output` is the same file as `input`, which writing would destroy.
void refuse_to_overwrite(const std::string& input, const std::string& output);

}  // namespace sparcap::tool
