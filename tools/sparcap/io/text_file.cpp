#include "io/text_file.hpp"

#include "io/error.hpp"
#include "io/line_reader.hpp"

namespace sparcap::tool {
namespace {

void check_size(const InputFile& file, std::size_t limit) {
    if (file.size().value_or(file.position()) <= limit) return;
    constexpr std::size_t megabyte = 1 << 20;
    if (limit >= megabyte && limit % megabyte == 0) {
        fail("{}: is larger than the limit of {} MB", file.name(), limit / megabyte);
    }
    fail("{}: is larger than the limit of {} bytes", file.name(), limit);
}

}  // namespace

std::string read_text_file(const std::string& path, std::size_t limit) {
    InputFile file(path);
    check_size(file, limit);
    LineReader lines(std::move(file), limit);
    lines.rewind_for_good();
    std::string text;
    for (std::string_view line; lines.next(line);) {
        check_size(lines.file(), limit);
        text += line;
        if (lines.had_line_end()) text += '\n';
    }
    return text;
}

std::string read_bytes(const std::string& path, std::size_t limit) {
    constexpr std::size_t chunk = 1 << 16;
    InputFile file(path);
    file.rewind_for_good();
    std::string bytes;
    for (std::size_t got = chunk;;) {
        check_size(file, limit);
        if (got < chunk) return bytes;
        const std::size_t before = bytes.size();
        bytes.resize(before + chunk);
        got = file.read(&bytes[before], chunk);
        bytes.resize(before + got);
    }
}

}  // namespace sparcap::tool
