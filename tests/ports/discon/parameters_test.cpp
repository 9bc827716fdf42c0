#include "discon/parameters.hpp"

#include <gmock/gmock.h>

#include <random>

namespace sparcap::discon {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string clean =
    "controller = real one.so\nbundle = /b#1.bin\nstate = s\nsave_every_s = 60\n"
    "channel.Tower = 120 kN m\n";

std::string meaning_of(const std::string& bytes) {
    const Parameters parameters = parse_parameters(bytes, "/site/sparcap.in");
    return parameters.faults.empty() ? parameters_text(parameters) : parameters.faults.front();
}

TEST(DisconParameters, TakesPathsFromTheFilesFolder) {
    const Parameters parameters = parse_parameters(clean, "/site/sparcap.in");
    EXPECT_EQ(parameters.controller, "/site/real one.so");
    EXPECT_EQ(parameters.bundle, "/b#1.bin");
    EXPECT_EQ(parameters.save_every_s, 60U);
    EXPECT_EQ(parameters.channels.at("tower").record, 120);
    EXPECT_EQ(parameters.channels.at("tower").unit, "kN m");
}

TEST(DisconParameters, ReadsOrdinaryVariantsAlike) {
    const std::string untidy =
        "! A title\r\n\r\n  CONTROLLER='real one.so' ! the real one\r\nBundle\t= /b#1.bin # "
        "note\r\n"
        "state=\"s\"\r\nsave_every_s = 60 \r\nChannel.TOWER = 120\tkN m";
    std::string little = "\xFF\xFE";
    std::string big = "\xFE\xFF";
    for (const char c : untidy) {
        little += {c, '\0'};
        big += {'\0', c};
    }
    for (const std::string& bytes : {untidy, "\xEF\xBB\xBF" + clean, little, big}) {
        EXPECT_EQ(meaning_of(bytes), meaning_of(clean));
    }
}

TEST(DisconParameters, NamesTheLineOfEachFault) {
    const std::string text = clean + "state = t\nchannel.A = 0 m\nchannel.B = 5\nlog = 'x\nwords\n";
    EXPECT_THAT(parse_parameters(text, "p.in").faults,
                ElementsAre("p.in:6: state: it is given twice",
                            "p.in:7: channel.a: '0' is not a whole number from 1 to 2000",
                            HasSubstr("p.in:8: channel.b: it needs a record and a unit"),
                            "p.in:9: log: the quote is not closed",
                            "p.in:10: words: it is not KEY = VALUE"));
}

TEST(DisconParameters, NeverGuessesAtTheController) {
    for (const char* text :
         {"", "controler = a.so", "controller =", "controller = a\ncontroller = b",
          "controller = a\ncontroller_parameter = b"}) {
        EXPECT_THROW(parse_parameters(text, "p.in"), std::runtime_error) << text;
    }
}

TEST(DisconParameters, MutatedFilesAreRefusedOrSurviveACheckpoint) {
    std::mt19937 random(1);
    const std::string marks = "\"'#!= \t\r\n\xFF";
    int accepted = 0;
    for (int trial = 0; trial < 3000; ++trial) {
        std::string bytes = trial % 10 == 0 ? "\xFF\xFE" + clean : clean;
        for (int edits = 1 + trial % 3; edits > 0; --edits) {
            const char c = random() % 2 == 0 ? marks[random() % marks.size()] : char(random());
            bytes.replace(random() % bytes.size(), random() % 2, 1, c);
        }
        Parameters parameters;
        try {
            parameters = parse_parameters(bytes, "/site/p.in");
        } catch (const std::runtime_error&) {
            continue;
        }
        if (!parameters.faults.empty()) continue;
        ++accepted;
        const std::string text = parameters_text(parameters);
        ASSERT_EQ(meaning_of(text), text) << bytes;
    }
    EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace sparcap::discon
