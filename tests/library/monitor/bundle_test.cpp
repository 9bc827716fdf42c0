#include <cmath>
#include <random>
#include <set>

#include "stored_monitor.hpp"

namespace sparcap::test {
namespace {

TEST(Bundle, EveryTruncationAndEveryChangedByteIsRefused) {
    const std::string bundle = stored("monitor.bundle");
    ASSERT_EQ(Firmware(bundle).status, SPARCAP_OK);
    for (std::size_t at = 1; at < bundle.size(); ++at) {
        EXPECT_EQ(Firmware(bundle.substr(0, at)).status, SPARCAP_TRUNCATED) << at;
        std::string changed = bundle;
        changed[at] = static_cast<char>(changed[at] ^ 1 << at % 8);
        EXPECT_NE(Firmware(changed).status, SPARCAP_OK) << at;
    }
}

TEST(Bundle, ALaterVersionAndAnotherKindOfFileAreNamed) {
    std::string later = stored("monitor.bundle");
    put_word(later, 4, 2);
    mend_crc(later);
    EXPECT_EQ(Firmware(later).status, SPARCAP_TOO_NEW);
    EXPECT_EQ(Firmware(stored("monitor.state")).status, SPARCAP_WRONG_KIND);
}

TEST(Bundle, ShortMisalignedAndMissingBuffersGiveAStatus) {
    Firmware firmware;
    const std::string bytes = stored("monitor.bundle");
    Buffer bundle(bytes);
    Buffer shifted("1234" + bytes);
    const std::size_t size = firmware.arena.size();
    Buffer arena(size + 8);
    const auto init = [&](const void* from, void* memory, std::size_t memory_bytes) {
        sparcap_monitor* monitor = firmware.monitor;
        const sparcap_status status =
            sparcap_init(from, bytes.size(), memory, memory_bytes, &monitor);
        EXPECT_EQ(monitor != nullptr, status == SPARCAP_OK);
        return status;
    };
    EXPECT_EQ(init(bundle.data(), arena.data(), size), SPARCAP_OK);
    EXPECT_EQ(init(bundle.data(), arena.data(), size - 1), SPARCAP_TOO_SMALL);
    EXPECT_EQ(init(bundle.data(), static_cast<char*>(arena.data()) + 4, size), SPARCAP_MISALIGNED);
    EXPECT_EQ(init(static_cast<char*>(shifted.data()) + 4, arena.data(), size), SPARCAP_MISALIGNED);
    EXPECT_EQ(init(nullptr, arena.data(), size), SPARCAP_BAD_ARGUMENT);
    EXPECT_EQ(init(bundle.data(), nullptr, size), SPARCAP_BAD_ARGUMENT);

    sparcap_snapshot* snapshot = nullptr;
    Buffer& buffer = firmware.snapshot_buffer;
    EXPECT_EQ(sparcap_take_snapshot(firmware.monitor, buffer.data(), buffer.size() - 1, &snapshot),
              SPARCAP_TOO_SMALL);
    EXPECT_EQ(
        sparcap_take_snapshot(firmware.monitor, firmware.arena.data(), buffer.size(), &snapshot),
        SPARCAP_BAD_ARGUMENT);
}

TEST(Bundle, NoContentBehindARightCrcUpsetsTheMonitor) {
    std::mt19937 random(1);
    const std::uint32_t odd[] = {0,        1,          2,          5,          255,       1U << 16,
                                 1U << 30, 0x7F800000, 0xFF7FFFFF, 0x7FC00000, UINT32_MAX};
    for (const char* name : {"monitor.bundle", "gaidai_xing.bundle"}) {
        const std::string bundle = stored(name);
        int accepted = 0;
        for (int trial = 0; trial < 1500; ++trial) {
            std::string bytes = bundle;
            // Texts leave fields at any offset.
            put_word(bytes, 16 + random() % (bytes.size() - 19), odd[random() % std::size(odd)]);
            mend_crc(bytes);
            Firmware firmware(bytes);
            if (firmware.status != SPARCAP_OK) continue;
            ++accepted;
            EXPECT_GT(firmware.use_everything(), 0);
        }
        EXPECT_GT(accepted, 100);
    }
}

TEST(Monitor, ASnapshotIsApartFromTheMonitorAndReadingChangesNothing) {
    Firmware watched;
    Firmware undisturbed;
    feed(watched.monitor, 0, 700);
    sparcap_snapshot* const snapshot = watched.snapshot();
    const std::uint64_t digest = sparcap_digest(snapshot);
    feed(watched.monitor, 700, 1500);
    while (!sparcap_assess(snapshot)) EXPECT_EQ(sparcap_digest(snapshot), digest);
    feed(undisturbed.monitor, 0, 1500);
    EXPECT_EQ(watched.digest(), undisturbed.digest());
    EXPECT_NE(watched.digest(), digest);
}

TEST(Monitor, ASnapshotOutlivesItsArena) {
    for (const char* name : {"monitor.bundle", "gaidai_xing.bundle"}) {
        Firmware firmware(stored(name));
        feed(firmware.monitor, 0, 1000);
        const std::string expected = firmware.checkpoint();
        const sparcap_snapshot* const snapshot = firmware.snapshot();
        std::memset(firmware.arena.data(), 0x55, firmware.arena.size());
        std::string bytes(expected.size(), '\0');
        ASSERT_EQ(sparcap_write_checkpoint(snapshot, bytes.data(), bytes.size()), SPARCAP_OK);
        EXPECT_TRUE(bytes == expected);
    }
}

TEST(Monitor, ADeadSensorIsStaleAndSoIsWhatDependsOnIt) {
    Firmware firmware;
    feed(firmware.monitor, 0, 10);
    EXPECT_EQ(sparcap_value(firmware.monitor, 3), made_up_row(9)[1] - 2 * made_up_row(9)[2]);
    const float dead[] = {6.0F, NAN, 100.0F};
    sparcap_step(firmware.monitor, dead);
    EXPECT_EQ(sparcap_value(firmware.monitor, 0), 6.0F);
    for (const std::uint32_t channel : {1, 3, 4, 99}) {
        EXPECT_TRUE(std::isnan(sparcap_value(firmware.monitor, channel))) << channel;
    }
    feed(firmware.monitor, 10, 11);
    EXPECT_FALSE(std::isnan(sparcap_value(firmware.monitor, 4)));
}

TEST(Monitor, TimeDatesTheRecordAndLeavesTheDigestAlone) {
    Firmware dated;
    Firmware plain;
    feed(dated.monitor, 0, 4);
    sparcap_set_time(dated.monitor, 1.7e9);
    feed(dated.monitor, 4, 9);
    feed(plain.monitor, 0, 9);
    EXPECT_EQ(dated.summary().start_s, 1.7e9 - 1);
    EXPECT_EQ(dated.summary().end_s, 1.7e9 + 1);
    EXPECT_TRUE(std::isnan(plain.summary().start_s));
    EXPECT_EQ(dated.digest(), plain.digest());
}

TEST(Monitor, NullAndOutOfRangeArgumentsAreRefused) {
    Firmware firmware;
    sparcap_step(nullptr, nullptr);
    sparcap_step(firmware.monitor, nullptr);
    sparcap_gap(nullptr, 1);
    sparcap_set_time(nullptr, 1);
    EXPECT_EQ(firmware.summary().samples, 0U);
    EXPECT_TRUE(sparcap_assess(nullptr));
    EXPECT_EQ(sparcap_checkpoint_bytes(nullptr), 0U);
    sparcap_drift drift{};
    sparcap_life life{};
    double probability = 0;
    for (const sparcap_status status :
         {sparcap_set_mode(firmware.monitor, 2),
          sparcap_set_name(firmware.monitor, std::string(48, 'x').c_str()),
          sparcap_get_summary(firmware.snapshot(), nullptr),
          sparcap_get_drift(firmware.snapshot(), 1, 4, &drift),
          sparcap_get_life(firmware.snapshot(), 0, &life),
          sparcap_get_system(firmware.snapshot(), &probability),
          sparcap_restore(firmware.monitor, nullptr, 0, nullptr),
          sparcap_save(nullptr, firmware.snapshot())}) {
        EXPECT_EQ(status, SPARCAP_BAD_ARGUMENT);
    }
}

TEST(Monitor, EveryStatusHasItsOwnMessage) {
    std::set<std::string> messages;
    for (int status = SPARCAP_OK; status <= SPARCAP_OTHER_BUNDLE + 1; ++status) {
        EXPECT_TRUE(messages.insert(sparcap_message(static_cast<sparcap_status>(status))).second);
    }
}

TEST(LoneModel, GivesTheValuesOfTheSameModelInAMonitor) {
    Buffer file(stored("sensor.spcm"));
    std::size_t size = 0;
    ASSERT_EQ(sparcap_model_size(file.data(), file.size(), &size), SPARCAP_OK);
    Buffer memory(size);
    sparcap_model* model = nullptr;
    EXPECT_EQ(sparcap_model_init(file.data(), file.size(), memory.data(), size - 1, &model),
              SPARCAP_TOO_SMALL);
    EXPECT_EQ(sparcap_model_init(file.data(), file.size() - 1, memory.data(), size, &model),
              SPARCAP_TRUNCATED);
    EXPECT_EQ(sparcap_model_predict(model, nullptr, nullptr, nullptr), SPARCAP_INVALID_INPUT);
    ASSERT_EQ(sparcap_model_init(file.data(), file.size(), memory.data(), size, &model),
              SPARCAP_OK);

    Firmware firmware;
    for (std::uint32_t n = 0; n < 100; ++n) {
        if (n == 50) {
            sparcap_gap(firmware.monitor, 0);
            sparcap_model_reset(model);
        }
        feed(firmware.monitor, n, n + 1);
        float mean = 0.0F;
        EXPECT_EQ(sparcap_model_predict(model, &made_up_row(n)[1], &mean, nullptr), 0U);
        EXPECT_EQ(sparcap_value(firmware.monitor, 4), mean);
    }
}

}  // namespace
}  // namespace sparcap::test
