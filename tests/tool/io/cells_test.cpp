#include "io/cells.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <sstream>

#include "io/number_text.hpp"

namespace sparcap::test {
namespace {

using Texts = std::vector<std::string>;

Texts split(const std::string& record, char separator) {
    // On the heap and with no room to spare, so that a sanitizer sees any read outside it.
    const std::vector<char> letters(record.begin(), record.end());
    tool::Cells cells;
    tool::split_cells({letters.data(), letters.size()}, separator, cells);
    return {cells.begin(), cells.end()};
}

TEST(Cells, SplitAsAStreamWouldAtAnyLength) {
    constexpr std::string_view letters = "0123456789.-\xB9,,\t  ";
    std::mt19937 random(1);
    for (int i = 0; i < 20000; ++i) {
        std::string record(i % 200, ' ');
        for (char& letter : record) letter = letters[random() % (i % 3 == 0 ? 15 : letters.size())];
        for (const char separator : {',', '\t'}) {
            Texts expected;
            std::istringstream stream(record + separator);
            for (std::string cell; std::getline(stream, cell, separator);) {
                expected.emplace_back(tool::trim(cell));
            }
            ASSERT_EQ(split(record, separator), expected) << record;
        }
        Texts words;
        std::istringstream stream(record);
        for (std::string word; stream >> word;) words.push_back(word);
        ASSERT_EQ(split(record, tool::runs_of_blanks), words) << record;
    }
}

TEST(Cells, NumbersRoundAsStrtodDoes) {
    std::mt19937_64 random(1);
    for (int i = 0; i < 20000; ++i) {
        const double exact =
            std::ldexp(static_cast<double>(static_cast<std::int64_t>(random())), i % 200 - 160);
        const std::string text = i % 2 == 0 ? fmt::format("{:.{}E}", exact, i % 19)
                                            : fmt::format("{:.{}f}", exact, i % 19);
        double value = 0;
        ASSERT_TRUE(tool::parse_number(text, {}, value)) << text;
        ASSERT_EQ(value, std::strtod(text.c_str(), nullptr)) << text;
    }
}

TEST(Cells, AreNumbersOnlyWhereStrtodTakesThemWhole) {
    constexpr std::string_view letters = "01234567890123456789..-+ee/:\xB9";
    std::mt19937 random(1);
    for (int i = 0; i < 100000; ++i) {
        std::string text(1 + random() % 18, ' ');
        for (char& letter : text) letter = letters[random() % (i % 2 == 0 ? 22 : letters.size())];
        // Fortran's 1.2-105 is the one form that strtod lacks.
        if (text.size() > 4 && text.find_last_of("+-") == text.size() - 4) continue;
        char* end = nullptr;
        const double expected = std::strtod(text.c_str(), &end);
        double value = expected;
        ASSERT_EQ(tool::parse_number(text, {}, value), *end == '\0') << text;
        if (*end == '\0') {
            ASSERT_EQ(value, expected) << text;
        }
    }
}

TEST(Cells, TakeEveryExponentOfTwoDigitsAndNothingThatResemblesOne) {
    for (const char* mantissa : {"4.554", "-9.999999", "12345678", "-0.000", ".125", "125."}) {
        for (int exponent = -99; exponent <= 99; ++exponent) {
            const std::string text = fmt::format("{}E{:+03}", mantissa, exponent);
            double value = 1;
            ASSERT_TRUE(tool::parse_number(text, {}, value)) << text;
            ASSERT_EQ(value, std::strtod(text.c_str(), nullptr)) << text;
            ASSERT_EQ(std::signbit(value), mantissa[0] == '-') << text;
        }
    }
    for (const char* text : {"4.554E,01", "4.554E*01", "4.554E+0:", "4.554E+/1", "4.554F+01",
                             "E+01", "-E+01", "4.5.4E+01", "4.5e4E+01"}) {
        double value = 0;
        EXPECT_FALSE(tool::parse_number(text, {}, value)) << text;
    }
}

}  // namespace
}  // namespace sparcap::test
