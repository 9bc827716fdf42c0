#include "sparcap/store/container.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <vector>

namespace sparcap::detail {
namespace {

constexpr std::uint32_t magic = tag("TEST");

/// Version 2: a section "DATA" of 3 bytes, an empty "NONE", and a second "DATA" of 8.
struct Sample {
    static constexpr std::uint32_t size = 56;
    alignas(8) std::uint8_t bytes[size + 8] = {
        'T', 'E', 'S', 'T', 2, 0, 0, 0, size, 0,   0,   0,   0, 0, 0, 0,  //
        'D', 'A', 'T', 'A', 3, 0, 0, 0, 'a',  'b', 'c', 0,   0, 0, 0, 0,  //
        'N', 'O', 'N', 'E', 0, 0, 0, 0, 'D',  'A', 'T', 'A', 8, 0, 0, 0,  //
        1,   2,   3,   4,   5, 6, 7, 8};

    Sample() { seal(); }

    void seal() {
        const std::uint32_t crc = container_crc(bytes, std::clamp<std::size_t>(bytes[8], 16, size));
        for (int i = 0; i < 4; ++i) bytes[crc_offset + i] = static_cast<std::uint8_t>(crc >> 8 * i);
    }

    Status open(std::size_t length = size) { return container.open(bytes, length, magic, 2); }

    Container container;
};

TEST(Crc32, GivesTheStandardCheckValueInAnyPieces) {
    const std::uint8_t digits[] = "123456789";
    EXPECT_EQ(crc32(digits, 9), 0xCBF43926U);
    EXPECT_EQ(crc32(digits + 4, 5, crc32(digits, 4)), 0xCBF43926U);
}

TEST(ByteReader, ReadsLittleEndianFieldsAndStaysFailed) {
    const std::uint8_t bytes[] = {1, 2,    3,    4, 1, 0, 0, 0, 2, 0, 0,    0, 0,
                                  0, 0xC0, 0x3F, 0, 0, 0, 0, 0, 0, 4, 0xC0, 9};
    ByteReader reader({bytes, sizeof bytes});
    std::uint32_t word = 0;
    std::uint64_t wide = 0;
    float single = 0;
    double precise = 0;
    reader(word, wide, single, precise);
    EXPECT_EQ(word, 0x04030201U);
    EXPECT_EQ(wide, 0x200000001U);
    EXPECT_EQ(single, 1.5F);
    EXPECT_EQ(precise, -2.5);
    EXPECT_FALSE(reader.failed());
    reader(word);
    EXPECT_EQ(word, 0U);
    EXPECT_EQ(reader.take(1).data, nullptr);
    EXPECT_TRUE(reader.failed());
}

TEST(Container, FindsSectionsAndIgnoresSurplusBytes) {
    Sample sample;
    ASSERT_EQ(sample.open(sizeof sample.bytes), Status::ok);
    const Container& container = sample.container;
    EXPECT_EQ(container.version(), 2U);
    EXPECT_EQ(container.bytes().size, Sample::size);
    EXPECT_EQ(container.section(tag("DATA")).data, sample.bytes + 24);
    EXPECT_EQ(container.section(tag("DATA")).size, 3U);
    EXPECT_EQ(container.section(tag("DATA"), 1).data, sample.bytes + 48);
    EXPECT_EQ(container.section(tag("DATA"), 2).data, nullptr);
    EXPECT_NE(container.section(tag("NONE")).data, nullptr);
}

TEST(Container, NamesEachFaultAndThenHoldsNothing) {
    Sample sample;
    Container& container = sample.container;
    ASSERT_EQ(sample.open(), Status::ok);
    EXPECT_EQ(container.open(nullptr, 56, magic, 2), Status::bad_argument);
    EXPECT_EQ(container.open(sample.bytes + 4, 56, magic, 2), Status::misaligned);
    EXPECT_EQ(container.open(sample.bytes, 56, tag("ELSE"), 2), Status::wrong_kind);
    EXPECT_EQ(container.open(sample.bytes, 56, magic, 1), Status::too_new);
    for (std::size_t size = 0; size < Sample::size; ++size) {
        EXPECT_EQ(sample.open(size), Status::truncated);
    }
    EXPECT_EQ(container.section(tag("DATA")).data, nullptr);
    EXPECT_EQ(container.version(), 0U);
}

TEST(Container, NoticesEveryChangedBit) {
    for (std::uint32_t bit = 0; bit < 8 * Sample::size; ++bit) {
        Sample sample;
        sample.bytes[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
        EXPECT_NE(sample.open(), Status::ok) << bit;
    }
}

TEST(Container, RefusesBadFramingBehindAGoodCrc) {
    // The version, the size of the whole, and the sizes of two sections.
    const std::uint8_t changes[][2] = {{4, 0}, {8, 52}, {23, 0xFF}, {44, 9}};
    for (const auto& change : changes) {
        Sample sample;
        sample.bytes[change[0]] = change[1];
        sample.seal();
        EXPECT_EQ(sample.open(), Status::malformed) << int{change[0]};
    }
}

TEST(Container, NoResealedMutationLeadsOutsideItsBytes) {
    std::mt19937 random(1);
    int opened = 0;
    for (int trial = 0; trial < 5000; ++trial) {
        Sample sample;
        for (int i = 0; i < 2; ++i) {
            sample.bytes[random() % Sample::size] = static_cast<std::uint8_t>(random() % 33 - 1);
        }
        sample.seal();
        if (sample.open() != Status::ok) continue;
        ++opened;
        for (const std::uint32_t nth : {0U, 1U}) {
            const Bytes found = sample.container.section(tag("DATA"), nth);
            if (found.data == nullptr) continue;
            ASSERT_LE(found.data + found.size, sample.bytes + Sample::size);
            ASSERT_EQ((found.data - sample.bytes) % 8, 0);
        }
    }
    EXPECT_GT(opened, 500);
}

}  // namespace
}  // namespace sparcap::detail
