#include <gmock/gmock.h>

#include <random>

#include "io/error.hpp"
#include "io/toml_table.hpp"
#include "support/files.hpp"

namespace sparcap::tool {
namespace {

using testing::HasSubstr;

std::string refusal(const std::string& text) {
    try {
        TomlTable::parse(text, "a.toml");
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

std::string repeated(const std::string& text, int count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

TEST(Toml, IsReadAsEditorsSaveIt) {
    const std::string latin = "# \xb0\r\n[Load]\r\nunit = \"\xb5m\"\r\n";
    std::string little = "\xff\xfe";
    std::string big = "\xfe\xff";
    for (const char letter : latin) {
        little += {letter, '\0'};
        big += {'\0', letter};
    }
    const test::Scratch scratch;
    for (const std::string& bytes :
         {latin, little, big, little.substr(2), std::string("\xef\xbb\xbf[load]\rUNIT = 'µm'")}) {
        EXPECT_EQ(TomlTable::read(scratch.write("a.toml", bytes)).table("load").text("unit"), "µm");
    }
}

TEST(Toml, NamesCommonSlips) {
    EXPECT_THAT(refusal("a = 1\nscale = 0,001"), HasSubstr("a.toml:2:"));
    EXPECT_THAT(refusal("a = 1\nscale = 0,001"), HasSubstr("decimals with a point"));
    EXPECT_THAT(refusal("file = \"C:\\data\\x.csv\""), HasSubstr("single quotes"));
    EXPECT_THAT(refusal("unit = “kN”"), HasSubstr("straight quotes"));
    EXPECT_THAT(refusal("unit = kN"), HasSubstr("put text in"));
    EXPECT_THAT(refusal("[channels.Tower base]"), HasSubstr("a name with spaces"));
}

TEST(Toml, LimitsNestingButNotTextThatLooksLikeIt) {
    EXPECT_EQ(refusal(repeated("a.", 31) + "a = " + repeated("[", 32) + repeated("]", 32)), "");
    const std::string deep = repeated("a.", 100000) + "a";
    for (const std::string& text :
         {deep + " = 1", "[" + deep + "]", "a = " + repeated("[", 33), "a = " + repeated("{a=", 33),
          "a = '\\'\n" + deep + " = 1", "a = \"\"\"x\"\"\"\"\n" + deep + " = 1",
          repeated("'a'.", 40) + "a = 1"}) {
        EXPECT_THAT(refusal(text), HasSubstr("limit of 32 levels"));
    }
    const std::string marks = repeated(".[", 50);
    EXPECT_EQ(refusal("# " + marks + "\na = \"\\\"" + marks + "\"\nb = '''\n'" + marks +
                      "'''\nc = [" + repeated("0.5,", 50) + "]"),
              "");
}

TEST(Toml, ReadsOrRefusesDamagedText) {
    const std::string clean =
        "a.b = 1.5 # c\n[d.'e']\nf = [1, {g = \"h\\\"\"}]\n[[i]]\nj = '''\nk'''\n";
    const std::string letters = "\"'\\[]{}.,=#\n 1a\xc2\xa0";
    std::mt19937 random(1);
    int refused = 0;
    for (int round = 0; round < 5000; ++round) {
        std::string text = clean;
        for (int i = 0; i < 3; ++i)
            text[random() % text.size()] = letters[random() % letters.size()];
        const std::string message = refusal(text.substr(0, 1 + random() % (2 * text.size())));
        if (message.empty()) continue;
        ++refused;
        ASSERT_THAT(message, testing::StartsWith("a.toml:"));
    }
    EXPECT_GT(refused, 2500);
}

}  // namespace
}  // namespace sparcap::tool
