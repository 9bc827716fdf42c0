#include <cmath>
#include <random>

#include "monitor/monitor.hpp"
#include "sparcap/monitor/checkpoint.hpp"
#include "stored_monitor.hpp"

namespace sparcap::test {
namespace {

const char* const kinds[] = {"monitor", "gaidai_xing"};

/// The made-up rows with all that can happen between them.
void feed_rough(sparcap_monitor* monitor, std::uint32_t first, std::uint32_t last) {
    for (std::uint32_t n = first; n < last; ++n) {
        if (n % 97 == 96) sparcap_gap(monitor, n % 5);
        if (n % 71 == 70) {
            ASSERT_EQ(sparcap_set_mode(monitor, n % 2), SPARCAP_OK);
        }
        std::array<float, 3> row = made_up_row(n);
        if (n % 53 == 52) row[n % 3] = NAN;
        sparcap_step(monitor, row.data());
    }
}

TEST(Checkpoint, StoppingAtEverySampleGivesTheDigestOfAnUnbrokenRun) {
    for (const std::string kind : kinds) {
        const std::string bundle = stored(kind + ".bundle");
        Firmware unbroken(bundle);
        std::string checkpoint = unbroken.checkpoint();
        for (std::uint32_t n = 0; n < 400; ++n) {
            Firmware resumed(bundle);
            ASSERT_EQ(resumed.restore(checkpoint), SPARCAP_OK) << n;
            feed_rough(resumed.monitor, n, n + 1);
            feed_rough(unbroken.monitor, n, n + 1);
            ASSERT_EQ(resumed.digest(), unbroken.digest()) << n;
            checkpoint = resumed.checkpoint();
        }
    }
}

TEST(Checkpoint, ThoseOfVersion1OpenWhole) {
    for (const std::string kind : kinds) {
        Firmware restored(stored(kind + ".bundle"));
        Firmware counted(stored(kind + ".bundle"));
        ASSERT_EQ(restored.restore(stored(kind + ".state")), SPARCAP_OK);
        feed(counted.monitor, 0, stored_rows);
        EXPECT_EQ(restored.digest(), counted.digest());
        const sparcap_summary summary = restored.summary();
        EXPECT_STREQ(summary.name, "stored");
        EXPECT_EQ(summary.samples, stored_rows);
        EXPECT_EQ(summary.start_s, 0.0);
        EXPECT_EQ(summary.end_s, 1000.0);
    }
}

TEST(Checkpoint, DamageIsRefusedAndLeavesTheMonitorEmpty) {
    Firmware firmware;
    const std::uint64_t empty = firmware.digest();
    const std::string good = stored("monitor.state");
    for (std::size_t at = 1; at < good.size(); at += at < 200 ? 1 : 37) {
        feed(firmware.monitor, 0, 3);
        std::string changed = good;
        changed[at] = static_cast<char>(changed[at] ^ 0x10);
        EXPECT_NE(firmware.restore(changed), SPARCAP_OK) << at;
        EXPECT_EQ(firmware.digest(), empty);
        EXPECT_EQ(firmware.restore(good.substr(0, at)), SPARCAP_TRUNCATED) << at;
    }
    std::string later = good;
    put_word(later, 4, 2);
    mend_crc(later);
    EXPECT_EQ(firmware.restore(later), SPARCAP_TOO_NEW);
    EXPECT_EQ(firmware.restore(stored("monitor.bundle")), SPARCAP_WRONG_KIND);
    ASSERT_EQ(sparcap_set_name(firmware.monitor, "another"), SPARCAP_OK);
    EXPECT_EQ(firmware.restore(good), SPARCAP_OTHER_TURBINE);
    EXPECT_STREQ(firmware.summary().name, "another");
    EXPECT_EQ(sparcap_write_checkpoint(firmware.snapshot(), later.data(), 100), SPARCAP_TOO_SMALL);
}

TEST(Checkpoint, AnotherBundleNeedsScratchAndLeaveToDiscard) {
    Firmware firmware(stored("gaidai_xing.bundle"));
    const std::string checkpoint = stored("monitor.state");
    Buffer scratch(stored("monitor.bundle").size() + Firmware().arena.size());
    sparcap_restore_options options{};
    EXPECT_EQ(firmware.restore(checkpoint, &options), SPARCAP_OTHER_BUNDLE);
    options.scratch = scratch.data();
    options.scratch_bytes = scratch.size() - 1;
    EXPECT_EQ(firmware.restore(checkpoint, &options), SPARCAP_TOO_SMALL);
    options.scratch_bytes = scratch.size();
    EXPECT_EQ(firmware.restore(checkpoint, &options), SPARCAP_WOULD_DISCARD);
    EXPECT_EQ(firmware.summary().samples, 0U);
    options.may_discard = true;
    EXPECT_EQ(firmware.restore(checkpoint, &options), SPARCAP_OK);
    EXPECT_EQ(firmware.summary().samples, stored_rows);
}

TEST(Checkpoint, NoContentBehindARightCrcUpsetsTheMonitor) {
    std::mt19937 random(2);
    const std::uint32_t odd[] = {0,          1,          3,          97,
                                 1U << 24,   1U << 31,   0x7F800000, 0x7CF00000,
                                 0xFCF00000, 0x7FC00000, UINT32_MAX};
    Buffer scratch(1 << 18);
    const sparcap_restore_options options{scratch.data(), scratch.size(), true,
                                          false,          nullptr,        nullptr};
    for (const std::string kind : kinds) {
        const std::string bundle = stored(kind + ".bundle");
        const std::string good = stored(kind + ".state");
        int accepted = 0;
        for (int trial = 0; trial < 500; ++trial) {
            std::string bytes = good;
            // Half of the trials also go through a change of bundle.
            Firmware firmware(trial % 2 == 0 ? bundle : stored("monitor.bundle"));
            for (int change = 0; change < 6; ++change) {
                put_word(bytes, 16 + random() % (bytes.size() / 4 - 4) * 4,
                         odd[random() % std::size(odd)]);
            }
            mend_crc(bytes);
            const bool restored = firmware.restore(bytes, &options) == SPARCAP_OK;
            accepted += restored ? 1 : 0;
            EXPECT_GT(firmware.use_everything(), 0);
        }
        EXPECT_GT(accepted, 50);
    }
}

TEST(Checkpoint, CountsAndTheClockRunOnPast2To32) {
    constexpr std::uint64_t start = (std::uint64_t{1} << 32) - 500;
    Firmware young;
    Firmware old;
    old.monitor->samples = old.monitor->steps = start;
    old.monitor->watch.clock = static_cast<std::uint32_t>(start);
    feed(young.monitor, 0, 2000);
    feed(old.monitor, 0, 1000);
    Firmware resumed;
    ASSERT_EQ(resumed.restore(old.checkpoint()), SPARCAP_OK);
    feed(resumed.monitor, 1000, 2000);

    EXPECT_EQ(resumed.summary().samples, start + 2000);
    EXPECT_EQ(resumed.summary().duration_s, static_cast<double>(start + 1999) / 4);
    sparcap_limit expected{};
    sparcap_limit limit{};
    ASSERT_EQ(sparcap_get_limit(young.assessed(), 0, &expected), SPARCAP_OK);
    ASSERT_EQ(sparcap_get_limit(resumed.assessed(), 0, &limit), SPARCAP_OK);
    EXPECT_GT(limit.events, 100U);
    EXPECT_EQ(limit.events, expected.events);
    EXPECT_EQ(limit.rate_per_hour.estimate, expected.rate_per_hour.estimate);
}

TEST(Merge, ConsecutiveRecordsHaveTheFatigueOfAnUnbrokenOneWhereverTheyMeet) {
    Firmware unbroken;
    feed(unbroken.monitor, 0, 300);
    for (std::uint32_t cut = 0; cut <= 250; ++cut) {
        Firmware first;
        Firmware second;
        feed(first.monitor, 0, cut);
        feed(second.monitor, cut, 250);
        detail::checkpoint::merge(*first.monitor, *second.monitor, false);
        feed(first.monitor, 250, 300);
        for (const std::uint32_t index : {1, 3}) {
            sparcap_channel expected{};
            sparcap_channel channel{};
            ASSERT_EQ(sparcap_get_channel(unbroken.snapshot(), index, &expected), SPARCAP_OK);
            ASSERT_EQ(sparcap_get_channel(first.snapshot(), index, &channel), SPARCAP_OK);
            EXPECT_EQ(channel.cycles, expected.cycles) << cut;
            EXPECT_EQ(channel.damage, expected.damage) << cut;
            EXPECT_EQ(channel.valid_s, expected.valid_s) << cut;
            EXPECT_EQ(channel.min, expected.min) << cut;
        }
    }
}

}  // namespace
}  // namespace sparcap::test
