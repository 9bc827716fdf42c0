#pragma once
#include <cstdint>
#include <cstring>

#include "harness.h"

namespace sparcap::replay {

/// Reads the little-endian numbers of the samples.bin that `sparcap export --samples` writes.
class SampleFile {
public:
    /// What a record starts with. There follow a count and its rows, a gap's samples, or a mode.
    enum Kind : std::uint32_t { rows, gap, mode };

    explicit SampleFile(const char* path) : path_(path), file_(harness_open(path, false)) {
        if (file_ == -1) fail("cannot be read");
    }
    SampleFile(const SampleFile&) = delete;
    SampleFile& operator=(const SampleFile&) = delete;
    ~SampleFile() { harness_close(file_); }

    bool at_end() {
        if (next_ == size_) {
            size_ = harness_read(file_, buffer_, sizeof buffer_);
            next_ = 0;
        }
        return size_ == 0;
    }

    std::uint32_t u32() {
        if (at_end() || size_ - next_ < 4) fail("ends inside a record");
        std::uint32_t value = 0;
        for (int shift = 0; shift < 32; shift += 8)
            value |= std::uint32_t{buffer_[next_++]} << shift;
        return value;
    }

    std::uint64_t u64() {
        const std::uint64_t low = u32();
        return low | std::uint64_t{u32()} << 32;
    }

    void read_row(float* row, std::uint32_t count) {
        for (std::uint32_t i = 0; i < count; ++i) {
            const std::uint32_t bits = u32();
            std::memcpy(row + i, &bits, sizeof bits);
        }
    }

    [[noreturn]] void fail(const char* cause) const { harness_fail(path_, cause); }

private:
    const char* path_;
    int file_;
    std::size_t size_ = 0;
    std::size_t next_ = 0;
    std::uint8_t buffer_[8192] = {};
};

}  // namespace sparcap::replay
