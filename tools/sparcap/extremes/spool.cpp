#include "extremes/spool.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <vector>

#include "io/error.hpp"
#include "io/input_file.hpp"

namespace sparcap::tool::extremes {

Spool::Spool(std::string path) : path_(std::move(path)) {
    std::error_code ignored;
    if (path_ != "-" && !std::filesystem::is_fifo(path_, ignored)) return;
    InputFile input(path_);
    if (input.size()) return;

    const auto require = [this](bool done) {
        if (done) return;
        fail("{}: cannot keep a temporary copy for a second pass: {}", path_, std::strerror(errno));
    };
    copy_.reset(std::tmpfile());
    require(copy_ != nullptr);
    input.rewind_for_good();
    std::vector<char> buffer(1 << 16);
    while (const std::size_t count = input.read(buffer.data(), buffer.size())) {
        require(std::fwrite(buffer.data(), 1, count, copy_.get()) == count);
    }
    require(std::fseek(copy_.get(), 0, SEEK_SET) == 0);
    // As standard input the copy keeps its name in messages.
    if (path_ == "-") {
        require(dup2(fileno(copy_.get()), STDIN_FILENO) >= 0);
    } else {
        path_ = fmt::format("/dev/fd/{}", fileno(copy_.get()));
    }
}

}  // namespace sparcap::tool::extremes
