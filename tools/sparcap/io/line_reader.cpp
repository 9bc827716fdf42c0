#include "io/line_reader.hpp"

#include <algorithm>
#include <cstring>

#include "io/error.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t chunk_bytes = 1 << 16;

void append_chunk(InputFile& file, std::string& bytes) {
    const std::size_t before = bytes.size();
    bytes.resize(before + chunk_bytes);
    bytes.resize(before + file.read(&bytes[before], chunk_bytes));
}

}  // namespace

LineReader::LineReader(InputFile file, std::size_t longest_line)
    : file_(std::move(file)), longest_line_(longest_line) {
    file_.rewind();
    append_chunk(file_, text_);
    encoding_ = detect_encoding(text_, file_.name());
    rewind();
}

bool LineReader::next(std::string_view& line) {
    std::size_t end = std::string_view(text_).find('\n', start_);
    while (end == std::string::npos && text_.size() - start_ <= longest_line_) {
        const std::size_t searched = text_.size() - start_;
        if (!refill()) break;
        end = text_.find('\n', searched);
    }
    if (start_ == text_.size()) return false;
    ++number_;
    had_line_end_ = end != std::string::npos;
    line = std::string_view(text_).substr(start_, end - start_);
    start_ += line.size() + (had_line_end_ ? 1 : 0);
    if (line.size() > longest_line_) {
        fail("{}: line {} is longer than the limit of {} MB", file_.name(), number_,
             longest_line_ >> 20);
    }
    // Any line may have a byte-order mark, since files get joined end to end.
    while (!ascii_ && line.substr(0, 3) == "\xEF\xBB\xBF") line.remove_prefix(3);
    // Ctrl-Z closes a file from DOS.
    if (!had_line_end_ && !line.empty() && line.back() == '\x1A') line.remove_suffix(1);
    unconverted_ = line;
    if (!ascii_ && !is_ascii(line)) {
        converted_ = to_utf8(line);
        line = converted_;
    }
    return true;
}

bool LineReader::refill() {
    text_.erase(0, start_);
    start_ = 0;
    const std::size_t before = text_.size();
    if (encoding_ == Encoding::bytes) {
        append_chunk(file_, text_);
    } else {
        append_chunk(file_, wide_);
        wide_.erase(0, append_wide_text(wide_, encoding_, text_));
    }
    if (text_.size() == before) return false;
    normalise_line_ends(before);
    ascii_ = is_ascii(text_);
    return true;
}

void LineReader::normalise_line_ends(std::size_t from) {
    std::size_t to = from;
    while (from < text_.size()) {
        if (after_return_ && text_[from] == '\n') ++from;
        const std::size_t stop = std::min(text_.find('\r', from), text_.size());
        if (to != from) std::memmove(&text_[to], &text_[from], stop - from);
        to += stop - from;
        after_return_ = stop < text_.size();
        if (after_return_) text_[to++] = '\n';
        from = stop + 1;
    }
    text_.resize(to);
}

void LineReader::rewind() {
    file_.rewind();
    wide_.clear();
    text_.clear();
    start_ = 0;
    number_ = 0;
    after_return_ = false;
}

void LineReader::rewind_for_good() {
    rewind();
    file_.rewind_for_good();
}

}  // namespace sparcap::tool
