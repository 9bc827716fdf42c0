#include "io/table.hpp"
#include "load_files.hpp"

namespace sparcap::test {
namespace {

TEST(ReferenceLoads, EveryRowOfThePublishedValuesHolds) {
    REQUIRE_REFERENCE_DATA();
    const tool::Table table = tool::read_table(reference_file("loads/expected.csv"));
    ASSERT_GE(table.rows.size(), 37U);
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        const auto text = [&](const char* name) {
            return table.rows[row][table.find(name).value()];
        };
        const auto number = [&](const char* name) { return std::stod(text(name)); };
        const std::string file = reference_file("loads/" + text("file"));
        const std::string column = '#' + text("column");
        SCOPED_TRACE(file + column);

        const json counted = json_of({"fatigue", file, "--channel", column});
        const json& channel = counted["channels"][0];
        EXPECT_EQ(channel["name"], text("channel"));
        EXPECT_EQ(channel["cycles"], number("cycles"));
        expect_close(counted["duration_s"], number("duration_s"));
        expect_close(channel["del"][0]["value"], number("del_m4"), 1e-5);
        expect_close(channel["del"][1]["value"], number("del_m10"), 1e-5);

        const json summary = json_of({"channels", file, "--channel", column})["channels"][0];
        EXPECT_EQ(summary["unit"], text("unit"));
        EXPECT_EQ(summary["samples"], number("n_samples"));
        for (const char* key : {"min", "max", "mean"}) expect_close(summary[key], number(key));
    }
}

TEST(ReferenceLoads, ARepeatedNameIsKeptAndHasToBeChosenByNumber) {
    REQUIRE_REFERENCE_DATA();
    const std::string file = reference_file("loads/hawc2_bin.sel");
    EXPECT_THAT(refusal_of({"fatigue", file, "--channel", "WSP gl. coo.,Vy"}), HasSubstr("'#3'"));
    const json both = json_of({"fatigue", file, reference_file("loads/hawc2_ascii.sel")});
    expect_close(both["channels"][0]["del"][0]["value"], 718.01, 1e-5);
    expect_close(both["channels"][1]["del"][0]["value"], 1127.0, 1e-5);
}

}  // namespace
}  // namespace sparcap::test
