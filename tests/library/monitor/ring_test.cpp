#include <algorithm>
#include <random>

#include "stored_monitor.hpp"

namespace sparcap::test {
namespace {

constexpr std::uint32_t sector_bytes = 4096;

/// Simulated NOR flash, where a write only clears bits, or FRAM. It can lose power part-way through
/// any write or erase.
class Device {
public:
    Device(bool is_flash, std::uint32_t slots) : is_flash_(is_flash), slots_(slots) {
        slot_bytes =
            (static_cast<std::uint32_t>(Firmware().checkpoint().size()) / sector_bytes + 1) *
            sector_bytes;
        bytes.assign(std::size_t{slot_bytes} * slots, is_flash ? '\xFF' : '\0');
        erasures.resize(slots);
    }

    sparcap_ring ring() {
        sparcap_ring made{};
        made.storage = {this,
                        read,
                        write,
                        is_flash_ ? erase : nullptr,
                        is_flash_ ? sector_bytes : SPARCAP_PAGE_BYTES,
                        slot_bytes,
                        slots_};
        return made;
    }

    std::string bytes;
    std::uint32_t slot_bytes = 0;
    std::vector<int> erasures;
    int operations = 0;
    int cut_at = -1;  ///< The operation during which the power fails.
    bool readable = true;
    std::uint32_t worn_address = UINT32_MAX;  ///< A page whose writes do not hold.

private:
    static bool read(void* context, std::uint32_t address, void* to, std::uint32_t size) {
        const Device& device = *static_cast<Device*>(context);
        EXPECT_EQ(device.bytes.copy(static_cast<char*>(to), size, address), size);
        return device.readable;
    }

    static bool write(void* context, std::uint32_t address, const void* from, std::uint32_t size) {
        Device& device = *static_cast<Device*>(context);
        EXPECT_TRUE(address % SPARCAP_PAGE_BYTES == 0 && size == SPARCAP_PAGE_BYTES);
        if (address == device.worn_address) return true;
        return device.change(address, size, [&](char old, std::uint32_t i) {
            const char given = static_cast<const char*>(from)[i];
            return device.is_flash_ ? static_cast<char>(old & given) : given;
        });
    }

    static bool erase(void* context, std::uint32_t address) {
        Device& device = *static_cast<Device*>(context);
        EXPECT_EQ(address % sector_bytes, 0U);
        if (address % device.slot_bytes == 0) ++device.erasures[address / device.slot_bytes];
        return device.change(address, sector_bytes, [](char, std::uint32_t) { return '\xFF'; });
    }

    /// A cut leaves the first few bytes changed, or in flash any of the bits.
    template <typename NewByte>
    bool change(std::uint32_t address, std::uint32_t size, NewByte new_byte) {
        const bool cut = operations++ == cut_at;
        const bool scattered = cut && is_flash_ && random_() % 2 == 0;
        std::size_t count = size;
        if (cut && !scattered) count = random_() % size;
        if (cut && !scattered) count >>= random_() % 6;
        for (std::uint32_t i = 0; i < count; ++i) {
            char& byte = bytes.at(address + i);
            const auto kept = static_cast<char>(scattered ? random_() : 0);
            byte = static_cast<char>((byte & kept) | (new_byte(byte, i) & ~kept));
        }
        return !cut;
    }

    bool is_flash_;
    std::uint32_t slots_;
    std::minstd_rand random_;
};

sparcap_status save(sparcap_ring& ring, Firmware& firmware) {
    const sparcap_snapshot* const snapshot = firmware.snapshot();
    const int& operations = static_cast<Device*>(ring.storage.context)->operations;
    for (;;) {
        const int before = operations;
        const sparcap_status status = sparcap_save(&ring, snapshot);
        EXPECT_LE(operations, before + 1);
        if (status != SPARCAP_IN_PROGRESS) return status;
    }
}

/// Starts up, takes 100 more rows, and saves.
sparcap_status run_once(Device& device) {
    Firmware firmware;
    sparcap_ring ring = device.ring();
    const sparcap_status status = sparcap_resume(firmware.monitor, &ring, nullptr);
    EXPECT_TRUE(status == SPARCAP_OK || status == SPARCAP_NO_CHECKPOINT) << status;
    const auto rows = static_cast<std::uint32_t>(firmware.summary().samples);
    feed(firmware.monitor, rows, rows + 100);
    return save(ring, firmware);
}

struct Start {
    sparcap_status status;
    std::uint64_t samples;
    std::uint64_t digest;
    bool fell_back;
};

Start start(Device& device) {
    Firmware firmware;
    sparcap_ring ring = device.ring();
    const sparcap_status status = sparcap_resume(firmware.monitor, &ring, nullptr);
    return {status, firmware.summary().samples, firmware.digest(), ring.fell_back};
}

TEST(Ring, APowerCutAtAnyWriteOrEraseLeavesTheLastStateOrTheNewOne) {
    for (const bool is_flash : {true, false}) {
        Device device(is_flash, is_flash ? 2 : 3);
        Firmware unbroken;
        for (std::uint32_t rows = 0; rows < 400; rows += 100) {
            const std::uint64_t last = unbroken.digest();
            feed(unbroken.monitor, rows, rows + 100);
            const std::string before = device.bytes;
            for (device.cut_at = 0;; ++device.cut_at) {
                device.bytes = before;
                device.operations = 0;
                if (run_once(device) == SPARCAP_OK) break;
                const Start after = start(device);
                ASSERT_TRUE(after.status == SPARCAP_OK ||
                            (rows == 0 && after.status == SPARCAP_NO_CHECKPOINT))
                    << rows << " " << device.cut_at << " " << after.status;
                ASSERT_TRUE(after.digest == last || after.digest == unbroken.digest());
                // The ring must also go on working from there.
                if (device.cut_at % 8 != 0) continue;
                ASSERT_EQ(run_once(device), SPARCAP_OK);
                ASSERT_EQ(start(device).samples, after.samples + 100);
            }
            EXPECT_GT(device.cut_at, 20);
            ASSERT_EQ(start(device).digest, unbroken.digest());
        }
    }
}

TEST(Ring, WearIsSpreadOverTheSlots) {
    Device device(true, 5);
    for (int i = 0; i < 19; ++i) {
        ASSERT_EQ(run_once(device), SPARCAP_OK);
        EXPECT_FALSE(start(device).fell_back);
    }
    EXPECT_EQ(device.erasures, std::vector<int>(5, 4));
    EXPECT_EQ(start(device).samples, 1900U);
}

TEST(Ring, ADamagedSlotFallsBackAndSaysSoAndIsNeverAFreshStart) {
    Device device(true, 3);
    for (int i = 0; i < 2; ++i) ASSERT_EQ(run_once(device), SPARCAP_OK);
    const std::string good = device.bytes;
    for (const std::uint32_t at : {0, 4, 9, 12, 24, 31, 700, 5000}) {
        device.bytes = good;
        device.bytes[2 * device.slot_bytes + at] ^= 0x40;
        const Start after = start(device);
        EXPECT_EQ(after.samples, 100U) << at;
        EXPECT_TRUE(after.fell_back) << at;
    }
    device.bytes[700] ^= 1;
    device.bytes[device.slot_bytes + 700] ^= 1;
    const std::string damaged = device.bytes;
    Firmware firmware;
    sparcap_ring ring = device.ring();
    EXPECT_EQ(sparcap_resume(firmware.monitor, &ring, nullptr), SPARCAP_CORRUPT);
    EXPECT_EQ(save(ring, firmware), SPARCAP_BAD_ARGUMENT);
    EXPECT_TRUE(device.bytes == damaged);
}

TEST(Ring, WhatIsNotOursIsLeftUntouchedUnlessAskedToStartAnew) {
    std::string later = Firmware().checkpoint();
    put_word(later, 4, 2);
    mend_crc(later);
    Firmware other;
    ASSERT_EQ(sparcap_set_name(other.monitor, "other"), SPARCAP_OK);
    const std::pair<std::string, sparcap_status> contents[] = {
        {"Time,load\n0,1\n", SPARCAP_WRONG_KIND},
        {later, SPARCAP_TOO_NEW},
        {other.checkpoint(), SPARCAP_OTHER_TURBINE}};
    for (const auto& [content, status] : contents) {
        Device device(true, 2);
        device.bytes.replace(0, content.size(), content);
        Firmware firmware;
        sparcap_ring ring = device.ring();
        EXPECT_EQ(sparcap_resume(firmware.monitor, &ring, nullptr), status);
        EXPECT_EQ(save(ring, firmware), SPARCAP_BAD_ARGUMENT);
        EXPECT_EQ(device.operations, 0);

        sparcap_restore_options options{};
        options.start_anew = true;
        EXPECT_EQ(sparcap_resume(firmware.monitor, &ring, &options), SPARCAP_NO_CHECKPOINT);
        feed(firmware.monitor, 0, 7);
        EXPECT_EQ(save(ring, firmware), SPARCAP_OK);
        EXPECT_EQ(start(device).samples, 7U);
    }
}

TEST(Ring, AWornPageFailsOneSaveAndNeverCostsTheGoodSlot) {
    for (const std::uint32_t slots : {2, 3}) {
        Device device(true, slots);
        ASSERT_EQ(run_once(device), SPARCAP_OK);
        device.worn_address = 2 % slots * device.slot_bytes + 512;
        Firmware firmware;
        sparcap_ring ring = device.ring();
        ASSERT_EQ(sparcap_resume(firmware.monitor, &ring, nullptr), SPARCAP_OK);
        feed(firmware.monitor, 100, 150);
        EXPECT_EQ(save(ring, firmware), SPARCAP_STORAGE_FAILED);
        EXPECT_EQ(save(ring, firmware), slots == 2 ? SPARCAP_STORAGE_FAILED : SPARCAP_OK);
        EXPECT_EQ(start(device).samples, slots == 2 ? 100U : 150U);
    }
}

TEST(Ring, ANewSnapshotInTheMiddleOfASaveStartsItAgain) {
    Device device(true, 2);
    Firmware firmware;
    sparcap_ring ring = device.ring();
    ASSERT_EQ(sparcap_resume(firmware.monitor, &ring, nullptr), SPARCAP_NO_CHECKPOINT);
    ASSERT_EQ(save(ring, firmware), SPARCAP_OK);
    feed(firmware.monitor, 0, 100);
    for (int i = 0; i < 30; ++i)
        ASSERT_EQ(sparcap_save(&ring, firmware.snapshot()), SPARCAP_IN_PROGRESS);
    feed(firmware.monitor, 100, 200);
    ASSERT_EQ(save(ring, firmware), SPARCAP_OK);
    EXPECT_EQ(start(device).digest, firmware.digest());
}

TEST(Ring, BadStorageIsRefused) {
    Device device(true, 2);
    Firmware firmware;
    sparcap_ring ring = device.ring();
    ring.storage.slots = 1;
    EXPECT_EQ(sparcap_resume(firmware.monitor, &ring, nullptr), SPARCAP_BAD_ARGUMENT);
    ring.storage.slots = 2;
    ring.storage.slot_bytes = sector_bytes;
    ASSERT_EQ(sparcap_resume(firmware.monitor, &ring, nullptr), SPARCAP_NO_CHECKPOINT);
    EXPECT_EQ(save(ring, firmware), SPARCAP_TOO_SMALL);
    device.readable = false;
    EXPECT_EQ(start(device).status, SPARCAP_STORAGE_FAILED);
}

}  // namespace
}  // namespace sparcap::test
