#pragma once
#include <gtest/gtest.h>

#include <cstring>
#include <string>
#include <vector>

#include "sparcap/store/container.hpp"
#include "support/files.hpp"
#include "support/made_up_record.hpp"

namespace sparcap::test {

/// The rows in each stored state.
constexpr std::uint32_t stored_rows = 4001;

inline std::string stored(const std::string& name) {
    return contents_of(SPARCAP_SOURCE_DIR "/tests/stored/v1/" + name);
}

/// Exactly so many aligned bytes, so that a sanitizer sees any access past them.
class Buffer {
public:
    explicit Buffer(std::size_t size = 0) : bytes_(size) {}
    explicit Buffer(const std::string& bytes) : bytes_(bytes.begin(), bytes.end()) {}
    void* data() { return bytes_.data(); }
    std::size_t size() const { return bytes_.size(); }

private:
    std::vector<unsigned char> bytes_;
};

inline void put_word(std::string& bytes, std::size_t at, std::uint32_t word) {
    for (std::size_t i = 0; i < 4; ++i) bytes[at + i] = static_cast<char>(word >> 8 * i);
}

inline void mend_crc(std::string& bytes) {
    put_word(
        bytes, detail::crc_offset,
        detail::container_crc(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()));
}

/// A Monitor as firmware would set it up.
class Firmware {
public:
    explicit Firmware(const std::string& bundle = stored("monitor.bundle")) : bundle_(bundle) {
        std::size_t arena_bytes = 0;
        std::size_t snapshot_bytes = 0;
        status = sparcap_sizes(bundle_.data(), bundle_.size(), &arena_bytes, &snapshot_bytes);
        if (status == SPARCAP_OK && arena_bytes > 1 << 20) status = SPARCAP_TOO_SMALL;
        if (status != SPARCAP_OK) return;
        arena = Buffer(arena_bytes);
        snapshot_buffer = Buffer(snapshot_bytes);
        status = sparcap_init(bundle_.data(), bundle_.size(), arena.data(), arena_bytes, &monitor);
    }

    sparcap_snapshot* snapshot() {
        sparcap_snapshot* taken = nullptr;
        EXPECT_EQ(
            sparcap_take_snapshot(monitor, snapshot_buffer.data(), snapshot_buffer.size(), &taken),
            SPARCAP_OK);
        return taken;
    }

    sparcap_snapshot* assessed() {
        sparcap_snapshot* const taken = snapshot();
        int slices = 0;
        while (!sparcap_assess(taken) && slices < 1'000'000) ++slices;
        EXPECT_LT(slices, 1'000'000);
        return taken;
    }

    std::uint64_t digest() { return sparcap_digest(snapshot()); }

    sparcap_summary summary() {
        sparcap_summary result{};
        EXPECT_EQ(sparcap_get_summary(snapshot(), &result), SPARCAP_OK);
        return result;
    }

    std::string checkpoint() {
        std::string bytes(sparcap_checkpoint_bytes(snapshot()), '\0');
        EXPECT_EQ(sparcap_write_checkpoint(snapshot(), bytes.data(), bytes.size()), SPARCAP_OK);
        return bytes;
    }

    sparcap_status restore(const std::string& bytes,
                           const sparcap_restore_options* options = nullptr) {
        return sparcap_restore(monitor, Buffer(bytes).data(), bytes.size(), options);
    }

    /// Runs on, and calls every getter. Returns how many calls succeeded.
    int use_everything() {
        const std::vector<float> inputs(summary().inputs, 1.0F);
        for (std::uint32_t n = 0; n < 80; ++n) {
            std::vector<float> row = inputs;
            for (std::size_t i = 0; i < row.size(); ++i) row[i] = made_up_row(n)[i % 3];
            sparcap_step(monitor, row.data());
        }
        sparcap_gap(monitor, 3);
        const sparcap_snapshot* const taken = assessed();
        int answers = 0;
        const auto ask = [&](auto getter, auto result, auto... indices) {
            answers += getter(taken, indices..., &result) == SPARCAP_OK ? 1 : 0;
        };
        ask(sparcap_get_extremes, sparcap_extremes{});
        ask(sparcap_get_system, 0.0);
        for (std::uint32_t i = 0; i < 9; ++i) {
            ask(sparcap_get_channel, sparcap_channel{}, i);
            ask(sparcap_get_del, sparcap_del{}, i, 0U);
            ask(sparcap_get_spectrum, sparcap_spectrum{}, i);
            ask(sparcap_get_life, sparcap_life{}, i);
            ask(sparcap_get_drift, sparcap_drift{}, i, SPARCAP_WORST_STATE);
            ask(sparcap_get_event, sparcap_event{}, i);
            ask(sparcap_get_limit, sparcap_limit{}, i);
            ask(sparcap_get_state, sparcap_state{}, i);
            ask(sparcap_get_level, sparcap_level{}, i, 6U, 100U);
        }
        return answers;
    }

    sparcap_status status = SPARCAP_OK;
    sparcap_monitor* monitor = nullptr;
    Buffer arena;
    Buffer snapshot_buffer;

private:
    Buffer bundle_;
};

}  // namespace sparcap::test
