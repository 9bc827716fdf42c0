#include <algorithm>
#include <cmath>

#include "io/buffered_load_file.hpp"
#include "io/cells.hpp"
#include "io/error.hpp"
#include "io/formats.hpp"
#include "io/little_endian.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool {
namespace {

// What a .sel file says about its .dat.
struct Description {
    std::uint64_t rows = 0;
    double duration_s = 0.0;  // One step more than the last time less the first.
    bool binary = false;
    std::vector<Column> channels;
    std::vector<double> multipliers;
    std::optional<std::size_t> time_place;
};

class SelParser {
public:
    explicit SelParser(InputFile file) : lines_(std::move(file)) {}

    Description parse() {
        Description sel;
        skip_past("scans");
        Cells words;
        split_cells(next_line(), runs_of_blanks, words);
        if (words.size() != 4) fail_here("expected the scans, channels, duration and format");
        sel.rows = count_in(words[0], 0, 1'000'000'000'000, "scans");
        const std::size_t channels = count_in(words[1], 1, most_columns, "channels");
        sel.duration_s = number_in(words[2]);
        const std::string format = lower_case(words[3]);
        sel.binary = format == "binary";
        if (!sel.binary && format != "ascii") {
            fail_here("the format " + quoted_cell(words[3]) +
                      " is not supported, only BINARY and ASCII");
        }
        skip_past("channel");
        while (sel.channels.size() < channels) {
            sel.channels.push_back(next_channel(sel.channels.size() + 1));
            if (!sel.time_place && lower_case(sel.channels.back().name) == "time")
                sel.time_place = sel.channels.size() - 1;
        }
        if (!sel.binary) return sel;
        skip_past("scale factors");
        for (Column& channel : sel.channels) {
            sel.multipliers.push_back(number_in(next_line()));
            if (!std::isfinite(sel.multipliers.back()))
                channel.fault = "its scale factor is not a number";
        }
        return sel;
    }

private:
    [[noreturn]] void fail_here(const std::string& why) const {
        fail("{}: line {}: {}", lines_.file().name(), lines_.number(), why);
    }

    std::string_view next_line() {
        for (std::string_view line; lines_.next(line);) {
            if (!trim(line).empty()) return trim(line);
        }
        fail("{}: is not a whole HAWC2 .sel file: it ends after line {}", lines_.file().name(),
             lines_.number());
    }

    void skip_past(std::string_view caption) {
        for (;;) {
            const std::string line = lower_case(next_line());
            if (lines_.number() == 1 && line.find("bhawc") != std::string::npos) {
                fail("{}: is from BHawC, whose .sel layout is not supported", lines_.file().name());
            }
            if (line.compare(0, caption.size(), caption) == 0) return;
        }
    }

    double number_in(std::string_view word) const {
        double value = 0;
        if (!parse_number(word, {}, value)) fail_here(quoted_cell(word) + " is not a number");
        return value;
    }

    std::uint64_t count_in(std::string_view word, std::uint64_t least, std::uint64_t most,
                           const char* what) const {
        const double count = number_in(word);
        if (count != std::floor(count) || count < static_cast<double>(least) ||
            count > static_cast<double>(most)) {
            fail_here(fmt::format("{} {} is outside the limits of {} to {}", quoted_cell(word),
                                  what, least, most));
        }
        return static_cast<std::uint64_t>(count);
    }

    // Names hold spaces and commas, so only their position marks the fields.
    Column next_channel(std::size_t number) {
        next_line();
        const std::string_view line = lines_.unconverted();
        const auto field = [&](std::size_t start, std::size_t size) {
            return to_utf8(trim(line.substr(std::min(start, line.size()), size)));
        };
        if (field(0, 12) != std::to_string(number))
            fail_here(fmt::format("expected channel {}", number));
        constexpr std::size_t longest_description = 256;
        return {field(12, 31), field(43, 11), field(54, longest_description), number, ""};
    }

    LineReader lines_;
};

class Hawc2File : public EvenLoadFile {
protected:
    using EvenLoadFile::EvenLoadFile;

    void describe(Description& sel, double first_s) {
        for (Column& channel : sel.channels) {
            if (channel.number - 1 != sel.time_place) add_column(std::move(channel));
        }
        // Binary files round their time channel too coarsely to give the step.
        set_time_axis(first_s, sel.rows > 0 ? sel.duration_s / static_cast<double>(sel.rows) : 0.0,
                      sel.rows);
    }
};

// One whole channel after another, as int16.
class BinaryHawc2File final : public Hawc2File {
public:
    BinaryHawc2File(const std::string& path, Description sel, InputFile data,
                    const ReadOptions& read_options)
        : Hawc2File(path, read_options),
          data_(std::move(data)),
          multipliers_(std::move(sel.multipliers)) {
        expected_size_ = 2 * sel.rows * sel.channels.size();
        if (data_.size().value_or(0) < expected_size_) fail_as_truncated(data_.size().value_or(0));
        double first_s = 0.0;
        if (sel.time_place && sel.rows > 0) {
            first_s = load_little_endian<std::int16_t>(read_at(*sel.time_place * sel.rows, 1)) *
                      multipliers_[*sel.time_place];
        }
        describe(sel, first_s);
    }

private:
    [[noreturn]] void fail_as_truncated(std::uint64_t size) const {
        fail("{}: is truncated: {} calls for {} bytes, but it has {}", data_.name(), name(),
             expected_size_, size);
    }

    const char* read_at(std::uint64_t sample, std::size_t count) {
        bytes_.resize(2 * count);
        data_.seek(2 * sample);
        if (data_.read(bytes_.data(), bytes_.size()) < bytes_.size())
            fail_as_truncated(data_.position());
        return bytes_.data();
    }

    std::size_t decode(std::uint64_t first, std::size_t count) override {
        for (const Target& target : targets()) {
            const char* const bytes = read_at(target.place * total_rows() + first, count);
            const double multiplier = multipliers_[target.place];
            for (std::size_t i = 0; i < count; ++i) {
                target.samples[i] = static_cast<float>(
                    load_little_endian<std::int16_t>(bytes + 2 * i) * multiplier);
            }
        }
        return count;
    }

    InputFile data_;
    std::vector<double> multipliers_;
    std::uint64_t expected_size_ = 0;
    std::vector<char> bytes_;
};

class AsciiHawc2File final : public Hawc2File {
public:
    AsciiHawc2File(const std::string& path, Description sel, InputFile data,
                   const ReadOptions& read_options)
        : Hawc2File(path, read_options), lines_(std::move(data)), width_(sel.channels.size()) {
        describe(sel, sel.time_place && next_row() ? number_at(*sel.time_place) : 0.0);
        lines_.rewind_for_good();
        rows_read_ = 0;
    }

private:
    // Returns false at the end, and for a last row that is cut.
    bool next_row() {
        const std::size_t usual_length = length_;
        if (!next_cells()) return false;
        const std::size_t line = lines_.number();
        const std::size_t count = cells_.size();
        // The format is fixed, so a whole number is as long as the one above it.
        if (!lines_.had_line_end() && rows_read_ > 0 && length_ < usual_length) return false;
        if (count < width_ && !next_cells()) return false;
        if (count != width_) {
            fail("{}: line {} has {} numbers, but {} lists {} channels", lines_.file().name(), line,
                 count, name(), width_);
        }
        ++rows_read_;
        return true;
    }

    bool next_cells() {
        for (std::string_view line; lines_.next(line);) {
            split_cells(line, runs_of_blanks, cells_);
            if (cells_.empty()) continue;
            length_ = cells_.back().size() - (cells_.back().substr(0, 1) == "-" ? 1 : 0);
            return true;
        }
        return false;
    }

    double number_at(std::size_t place) const {
        double value = 0;
        if (!parse_number(cells_[place], {}, value)) {
            fail("{}: line {}, column {}: {} is not a number", lines_.file().name(),
                 lines_.number(), place + 1, quoted_cell(cells_[place]));
        }
        return value;
    }

    std::size_t decode(std::uint64_t first, std::size_t count) override {
        std::size_t rows = 0;
        while (rows < count && next_row()) {
            if (rows_read_ <= first) continue;
            for (const Target& target : targets())
                target.samples[rows] = static_cast<float>(number_at(target.place));
            ++rows;
        }
        if (rows == count) return rows;
        if (rows_read_ + 1 < total_rows()) {
            fail("{}: is truncated: {} calls for {} rows, but it has {}", lines_.file().name(),
                 name(), total_rows(), rows_read_);
        }
        warn("the last row of its data is cut short, and was left out");
        return rows;
    }

    LineReader lines_;
    std::size_t width_;
    Cells cells_;
    std::size_t length_ = 0;  // Of the last number in the row, without its sign.
    std::uint64_t rows_read_ = 0;
};

}  // namespace

std::unique_ptr<LoadFile> open_hawc2(InputFile file, const ReadOptions& options) {
    const std::string path = file.name();
    Description sel = SelParser(std::move(file)).parse();
    // The path that the .sel itself gives is where the run was made, and is often stale.
    const std::optional<std::string> data = sibling_of(path, "dat");
    if (!data) fail("{}: its data, the .dat file of the same name, is missing", path);
    if (sel.binary)
        return std::make_unique<BinaryHawc2File>(path, std::move(sel), InputFile(*data), options);
    return std::make_unique<AsciiHawc2File>(path, std::move(sel), InputFile(*data), options);
}

}  // namespace sparcap::tool
