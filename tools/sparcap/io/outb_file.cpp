#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "io/buffered_load_file.hpp"
#include "io/cells.hpp"
#include "io/column_label.hpp"
#include "io/encoding.hpp"
#include "io/error.hpp"
#include "io/formats.hpp"
#include "io/little_endian.hpp"
#include "io/number_text.hpp"

// Subtraction, multiplication and rounding are exact to the bit at any vector width.
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__SANITIZE_THREAD__)
#define SPARCAP_ALSO_WIDE __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define SPARCAP_ALSO_WIDE
#endif

namespace sparcap::tool {
namespace {

constexpr int id_with_times = 1;
constexpr int id_unpacked = 3;
constexpr int id_with_name_width = 4;

constexpr std::size_t group = 8;  // Columns, and rows, of a square that is transposed at once.
constexpr std::size_t strip_rows = 512;
using Strip = std::array<std::int16_t, strip_rows>;

/// Takes `group` neighbouring columns out of the rows. It reads and writes whole squares.
void transpose(const char* bytes, std::size_t stride, std::size_t rows, Strip* columns) {
    using Line = std::int16_t __attribute__((vector_size(2 * group)));
    for (std::size_t row = 0; row < rows; row += group) {
        std::array<Line, group> lines;
        for (std::size_t i = 0; i < group; ++i) {
            std::memcpy(&lines[i], bytes + (row + i) * stride, sizeof(Line));
        }
        // Three perfect shuffles of 64 values swap their row and column numbers.
        for (int shuffle = 0; shuffle < 3; ++shuffle) {
            const std::array<Line, group> old = lines;
            for (std::size_t i = 0; i < group / 2; ++i) {
                const Line a = old[i];
                const Line b = old[i + group / 2];
                lines[2 * i] = Line{a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]};
                lines[2 * i + 1] = Line{a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]};
            }
        }
        for (std::size_t i = 0; i < group; ++i) {
            std::memcpy(&columns[i][row], &lines[i], sizeof(Line));
        }
    }
}

// The reciprocal's error is far below a float's, so this rounds as a division would, ties apart.
SPARCAP_ALSO_WIDE void unpack(const Strip& packed, std::size_t count, double gain, double bias,
                              float* samples) {
    const auto* const bytes = reinterpret_cast<const char*>(packed.data());
    const double scale = 1 / gain;
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] =
            static_cast<float>((load_little_endian<std::int16_t>(bytes + 2 * i) - bias) * scale);
    }
}

void narrow(const char* bytes, std::size_t stride, std::size_t count, float* samples) {
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = static_cast<float>(load_little_endian<double>(bytes + i * stride));
    }
}

class OutbFile final : public EvenLoadFile {
public:
    OutbFile(InputFile file, const ReadOptions& read_options)
        : EvenLoadFile(file.name(), read_options), file_(std::move(file)) {
        file_.rewind_for_good();
        const int id = take<std::int16_t>();
        if (id < id_with_times || id > id_with_name_width) {
            fail("{}: is not an OpenFAST binary file: its format id is {}, not 1 to 4", name(), id);
        }
        packed_ = id != id_unpacked;
        constexpr std::size_t widest_name = 200;
        const std::size_t name_width =
            id == id_with_name_width ? take_count<std::int16_t>("bytes in a name", 1, widest_name)
                                     : 10;
        const std::size_t channels = take_count<std::int32_t>("channels", 0, most_columns - 1);
        const std::uint64_t rows = take_count<std::int32_t>("time steps", 0, INT32_MAX);
        const auto time_a = take<double>();
        const auto time_b = take<double>();
        for (std::vector<double>* factors : {&gains_, &biases_}) {
            for (std::size_t i = 0; packed_ && i < channels; ++i) factors->push_back(take<float>());
        }
        const std::size_t description =
            take_count<std::int32_t>("bytes of description", 0, INT32_MAX);

        row_bytes_ = channels * (packed_ ? 2 : 8);
        rows_at_ = file_.position() + description + 2 * name_width * (channels + 1) +
                   (id == id_with_times ? 4 * rows : 0);
        expected_size_ = rows_at_ + rows * row_bytes_;
        if (const auto size = file_.size(); size && *size < expected_size_)
            fail_as_truncated(*size);

        file_.skip(description);
        read_columns(channels, name_width);
        if (id == id_with_times) {
            read_times(time_a, time_b, rows);
        } else {
            set_time_axis(time_a, time_b, rows);
        }
    }

private:
    [[noreturn]] void fail_as_truncated(std::uint64_t size) const {
        if (expected_size_ == 0)
            fail("{}: is truncated: it ends inside its header, after {} bytes", name(), size);
        fail("{}: is truncated: its header calls for {} bytes, but it has {}", name(),
             expected_size_, size);
    }

    const char* take_bytes(std::size_t count) {
        if (bytes_.size() < count) bytes_.resize(count);
        if (file_.read(bytes_.data(), count) < count) fail_as_truncated(file_.position());
        return bytes_.data();
    }

    template <typename Number>
    Number take() {
        return load_little_endian<Number>(take_bytes(sizeof(Number)));
    }

    template <typename Number>
    std::size_t take_count(const char* what, std::int64_t least, std::int64_t most) {
        const std::int64_t count = take<Number>();
        if (count < least || count > most) {
            fail("{}: its header gives {} {}, outside the limits of {} to {}", name(), count, what,
                 least, most);
        }
        return count;
    }

    std::string take_text(std::size_t width) {
        const std::string_view field(take_bytes(width), width);
        return to_utf8(trim(field.substr(0, field.find('\0'))));
    }

    void read_columns(std::size_t channels, std::size_t name_width) {
        std::vector<std::string> names;
        for (std::size_t i = 0; i <= channels; ++i) names.push_back(take_text(name_width));
        take_text(name_width);  // The unit of time.
        for (std::size_t i = 0; i < channels; ++i) {
            Column column{std::move(names[i + 1]), bare_unit(take_text(name_width)), "", i + 2, ""};
            if (packed_ &&
                (gains_[i] == 0 || !std::isfinite(gains_[i]) || !std::isfinite(biases_[i]))) {
                column.fault = fmt::format("it is stored with a gain of {:g} and a bias of {:g}",
                                           gains_[i], biases_[i]);
            }
            add_column(std::move(column));
        }
    }

    // The stored times are an even axis, coarsely rounded; its two ends say all there is.
    void read_times(double gain, double bias, std::uint64_t rows) {
        const double first_s = rows > 0 ? (take<std::int32_t>() - bias) / gain : 0.0;
        double step = 0.0;
        if (rows > 1) {
            file_.skip(4 * (rows - 2));
            step = ((take<std::int32_t>() - bias) / gain - first_s) / static_cast<double>(rows - 1);
        }
        set_time_axis(first_s, step, rows);
    }

    std::size_t decode(std::uint64_t first, std::size_t count) override {
        if (row_bytes_ == 0) return count;
        file_.skip(rows_at_ + first * row_bytes_ - file_.position());
        // Few system calls, for rows that still fit the cache while each column passes over them.
        constexpr std::size_t cached_bytes = 1 << 18;
        const std::size_t rows_at_once =
            (std::clamp(cached_bytes / row_bytes_, group, capacity()) + group - 1) / group * group;
        // The last square may reach past the last column of the last row.
        bytes_.resize(std::max(bytes_.size(), rows_at_once * row_bytes_ + 2 * group));
        for (std::size_t done = 0; done < count; done += rows_at_once) {
            const std::size_t rows = std::min(rows_at_once, count - done);
            const char* const bytes = take_bytes(rows * row_bytes_);
            for (std::size_t row = 0; row < rows; row += strip_rows) {
                decode_rows(bytes + row * row_bytes_, std::min(strip_rows, rows - row), done + row);
            }
        }
        return count;
    }

    void decode_rows(const char* bytes, std::size_t rows, std::size_t done) {
        alignas(64) std::array<Strip, group> strips;
        std::optional<std::size_t> first;  // The column in strips[0].
        for (const Target& target : targets()) {
            const std::size_t i = target.place - 1;
            if (!packed_) {
                narrow(bytes + 8 * i, row_bytes_, rows, target.samples + done);
                continue;
            }
            if (!first || i < *first || i >= *first + group) {
                first = i;
                transpose(bytes + 2 * i, row_bytes_, rows, strips.data());
            }
            unpack(strips[i - *first], rows, gains_[i], biases_[i], target.samples + done);
        }
    }

    InputFile file_;
    std::vector<char> bytes_;
    bool packed_ = true;
    std::vector<double> gains_;
    std::vector<double> biases_;
    std::size_t row_bytes_ = 0;
    std::uint64_t rows_at_ = 0;
    std::uint64_t expected_size_ = 0;  // 0 until the header has given it.
};

}  // namespace

bool starts_like_outb(InputFile& file) {
    std::array<char, 2> start{};
    const bool whole = file.read(start.data(), start.size()) == start.size();
    file.rewind();
    const int id = load_little_endian<std::int16_t>(start.data());
    return whole && id >= id_with_times && id <= id_with_name_width;
}

std::unique_ptr<LoadFile> open_outb(InputFile file, const ReadOptions& options) {
    return std::make_unique<OutbFile>(std::move(file), options);
}

}  // namespace sparcap::tool
