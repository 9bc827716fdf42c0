#pragma once
#include <cstddef>
#include <string>
#include <string_view>

#include "io/encoding.hpp"
#include "io/input_file.hpp"

namespace sparcap::tool {

/// The lines of a text file as UTF-8, whatever its encoding and line ends. All text comes in here.
class LineReader {
public:
    static constexpr std::size_t default_longest_line = 1 << 20;

    explicit LineReader(InputFile file, std::size_t longest_line = default_longest_line);

    /// Returns false at the end. The line has no line end and is valid until the next call.
    bool next(std::string_view& line);
    /// Of the last line, from 1.
    std::size_t number() const { return number_; }
    /// False if the file stops inside the last line.
    bool had_line_end() const { return had_line_end_; }
    /// The last line before Windows-1252 was converted, for formats that count bytes.
    std::string_view unconverted() const { return unconverted_; }

    const InputFile& file() const { return file_; }
    void rewind();
    /// The last rewind, after which a pipe is no longer kept.
    void rewind_for_good();

private:
    bool refill();
    void normalise_line_ends(std::size_t from);

    InputFile file_;
    std::size_t longest_line_;
    Encoding encoding_ = Encoding::bytes;
    std::string wide_;  // UTF-16 or UTF-32 that is not yet decoded.
    std::string text_;
    std::size_t start_ = 0;  // Of the next line in text_.
    std::string converted_;
    std::string_view unconverted_;
    std::size_t number_ = 0;
    bool ascii_ = true;
    bool after_return_ = false;  // A CR ended the last chunk, so its LF may begin the next.
    bool had_line_end_ = true;
};

}  // namespace sparcap::tool
