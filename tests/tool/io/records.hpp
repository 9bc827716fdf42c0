#pragma once
#include <gmock/gmock.h>

#include <cstdint>
#include <cstring>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "io/error.hpp"
#include "io/load_file.hpp"
#include "support/files.hpp"

namespace sparcap::test {

/// Everything that a load file delivers.
struct Record {
    std::vector<std::string> names, units, warnings;
    std::vector<std::vector<float>> samples;
    std::size_t rows = 0;
    std::vector<std::pair<std::size_t, std::uint64_t>> holes;  ///< Before which row, and how long.
    double early_step_s = 0, step_s = 0, start_s = 0;
};

inline Record read_record(const std::string& path, const tool::ReadOptions& options = {}) {
    const auto file = tool::open_load_file(path, options);
    Record record;
    for (const tool::Column& column : file->columns()) {
        record.names.push_back(column.name);
        record.units.push_back(column.unit);
    }
    std::vector<std::size_t> all(record.names.size());
    std::iota(all.begin(), all.end(), 0);
    file->select(all);
    record.samples.resize(all.size());
    record.early_step_s = file->step_s();
    for (tool::Block block; file->read(block); record.rows += block.rows) {
        if (block.missing_before > 0) record.holes.emplace_back(record.rows, block.missing_before);
        for (const std::size_t i : all) {
            record.samples[i].insert(record.samples[i].end(), block.columns[i],
                                     block.columns[i] + block.rows);
        }
    }
    record.step_s = file->step_s();
    record.start_s = file->start_s();
    record.warnings = file->warnings();
    return record;
}

inline Record read_written(const std::string& bytes, const tool::ReadOptions& options = {},
                           const std::string& name = "loads.csv") {
    return read_record(Scratch().write(name, bytes), options);
}

/// The message of the InputError that `action` throws.
template <typename Action>
std::string error_of(Action action) {
    try {
        action();
    } catch (const tool::InputError& error) {
        return error.what();
    }
    return "no error";
}

inline std::string refusal_of(const std::string& bytes, const tool::ReadOptions& options = {},
                              const std::string& name = "loads.csv") {
    return error_of([&] { read_written(bytes, options, name); });
}

inline tool::ReadOptions at_rate(double hz) {
    tool::ReadOptions options;
    options.rate_hz = hz;
    return options;
}

inline tool::ReadOptions skipping(double seconds) {
    tool::ReadOptions options;
    options.skip_s = seconds;
    return options;
}

template <typename Number>
std::string bytes_of(Number number) {
    std::string bytes(sizeof number, '\0');
    std::memcpy(bytes.data(), &number, sizeof number);
    return bytes;
}

/// An OpenFAST binary file from 60 s in steps of 0.25 s. Channel c of row k stores k % 1000 - c.
inline std::string outb_bytes(std::int16_t id, std::int32_t rows,
                              const std::vector<std::string>& names = {"RootMyb1", "TwrBsMyt"},
                              float first_gain = 3.0F) {
    const std::size_t width = id == 4 ? 8 : 10;
    const auto channels = static_cast<std::int32_t>(names.size());
    std::string bytes = bytes_of(id) + (id == 4 ? bytes_of<std::int16_t>(8) : "");
    bytes += bytes_of(channels) + bytes_of(rows);
    bytes += id == 1 ? bytes_of(8.0) + bytes_of(-500.0) : bytes_of(60.0) + bytes_of(0.25);
    for (int c = 0; id != 3 && c < channels; ++c) bytes += bytes_of(c == 0 ? first_gain : 3.0F);
    for (int c = 0; id != 3 && c < channels; ++c) bytes += bytes_of(0.5F);
    bytes += bytes_of<std::int32_t>(5) + "about" + fmt::format("{:{}}", "Time", width);
    for (const std::string& name : names) bytes += fmt::format("{:{}}", name, width);
    bytes += fmt::format("{:{}}", "(s)", width);
    for (int c = 0; c < channels; ++c) {
        bytes += std::string(c == 0 ? "(kN\xB7m)    " : "INVALID   ").substr(0, width);
    }
    for (std::int32_t k = 0; id == 1 && k < rows; ++k) bytes += bytes_of<std::int32_t>(2 * k - 20);
    for (int k = 0; k < rows; ++k) {
        for (int c = 0; c < channels; ++c) {
            const auto stored = static_cast<std::int16_t>(k % 1000 - c);
            bytes += id == 3 ? bytes_of((stored - 0.5) / 3) : bytes_of(stored);
        }
    }
    return bytes;
}

/// A HAWC2 description of time and two channels of one name, with a step of 0.5 s.
inline std::string sel_text(int rows, const std::string& format) {
    std::string text = fmt::format(
        "____\r\n  Version ID : HAWC2\r\n Time : 10:04:37\r\n Date : 24:01.2013\r\n____\r\n"
        "  Result file : ./stale.dat\r\n____\r\n   Scans    Channels    Time [sec]      Format\r\n"
        "  {}  3  {:.3f}  {}\r\n\r\n  Channel   Variable Description\r\n\r\n",
        rows, rows * 0.5, format);
    constexpr const char* channel = "{:6}      {:31}{:11}{}\r\n";
    text += fmt::format(channel, 1, "Time", "s", "Time");
    text += fmt::format(channel, 2, " Mx coo., tower", "kNm", "at the base");
    text += fmt::format(channel, 3, "Mx coo., tower", "kNm", "at the top");
    return text + "____\r\n" +
           (format == "BINARY" ? "Scale factors:\r\n 5.0E-01\r\n 2.0E+00\r\n 1.0E-01" : "");
}

}  // namespace sparcap::test
