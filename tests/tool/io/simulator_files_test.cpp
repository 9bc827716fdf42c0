#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <thread>

#include "io/table.hpp"
#include "records.hpp"

namespace sparcap::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(ReferenceLoads, MatchAnIndependentReader) {
    REQUIRE_REFERENCE_DATA();
    const tool::Table expected = tool::read_table(reference_file("loads/expected.csv"));
    ASSERT_GE(expected.rows.size(), 37U);
    for (std::size_t row = 0; row < expected.rows.size(); ++row) {
        const auto place = [&](const char* name) { return expected.find(name).value_or(SIZE_MAX); };
        const auto text = [&](const char* name) { return expected.rows[row].at(place(name)); };
        const auto number = [&](const char* name) { return expected.number(row, place(name)); };
        SCOPED_TRACE(text("file") + " " + text("channel"));
        const auto file = tool::open_load_file(reference_file("loads/" + text("file")));
        const std::size_t index = tool::find_column(*file, "#" + text("column"));
        EXPECT_EQ(file->columns()[index].name, text("channel"));
        EXPECT_EQ(file->columns()[index].unit, text("unit"));
        const double early_step_s = file->step_s();
        file->select({index});
        std::vector<float> samples;
        for (tool::Block block; file->read(block);) {
            EXPECT_EQ(block.missing_before, 0U);
            samples.insert(samples.end(), block.columns[0], block.columns[0] + block.rows);
        }
        const auto count = static_cast<double>(samples.size());
        ASSERT_EQ(count, number("n_samples"));
        const auto [low, high] = std::minmax_element(samples.begin(), samples.end());
        EXPECT_EQ(*low, static_cast<float>(number("min")));
        EXPECT_EQ(*high, static_cast<float>(number("max")));
        EXPECT_NEAR(std::accumulate(samples.begin(), samples.end(), 0.0) / count, number("mean"),
                    1e-7 * std::max(-*low, *high));
        EXPECT_NEAR((count - 1) * file->step_s() / number("duration_s"), 1, 1e-12);
        EXPECT_NEAR(early_step_s / file->step_s(), 1, 1e-4);
        EXPECT_THAT(file->warnings(), IsEmpty());
    }
}

TEST(Outb, EveryIdDecodesInDoubleAcrossBlocks) {
    for (const std::int16_t id : std::array<std::int16_t, 4>{1, 2, 3, 4}) {
        SCOPED_TRACE(id);
        const Record record = read_written(outb_bytes(id, 9001) + "surplus", {}, "RUN.OUTB");
        EXPECT_THAT(record.names, ElementsAre("RootMyb1", "TwrBsMyt"));
        EXPECT_THAT(record.units, ElementsAre("kN·m", "INVALID"));
        EXPECT_EQ(record.start_s, 60);
        EXPECT_EQ(record.step_s, 0.25);
        ASSERT_EQ(record.rows, 9001U);
        for (int k = 0; k < 9001; ++k) {
            ASSERT_EQ(record.samples[1][k], static_cast<float>((k % 1000 - 1.5) / 3));
        }
    }
}

TEST(Outb, SkipsTheStartAndChecksTheRate) {
    const Record record = read_written(outb_bytes(1, 100), skipping(2));
    EXPECT_EQ(record.rows, 92U);
    EXPECT_EQ(record.start_s, 62);
    EXPECT_EQ(record.samples[0][0], 2.5F);
    EXPECT_THAT(read_written(outb_bytes(2, 100), skipping(1e300)).warnings,
                ElementsAre(HasSubstr("leaves no rows")));
    EXPECT_EQ(read_written(outb_bytes(2, 100), at_rate(4.002)).step_s, 0.25);
    EXPECT_THAT(refusal_of(outb_bytes(2, 100), at_rate(4.01)), HasSubstr("gives 4 Hz, but --rate"));
}

TEST(Outb, MayHaveOneRowOrNone) {
    EXPECT_EQ(read_written(outb_bytes(1, 1)).rows, 1U);
    EXPECT_EQ(read_written(outb_bytes(1, 1)).step_s, 0);
    EXPECT_EQ(read_written(outb_bytes(4, 0)).rows, 0U);
}

TEST(Outb, RefusesEveryTruncationAndDamagedHeaders) {
    const std::string whole = outb_bytes(1, 5);
    for (std::size_t size = 0; size < whole.size(); ++size) {
        EXPECT_THAT(refusal_of(whole.substr(0, size), {}, "a.outb"), HasSubstr("is truncated"));
    }
    EXPECT_THAT(refusal_of(whole.substr(0, 120)),
                HasSubstr(fmt::format("calls for {} bytes, but it has 120", whole.size())));
    EXPECT_THAT(refusal_of(outb_bytes(5, 1), {}, "a.outb"), HasSubstr("format id is 5"));
    EXPECT_THAT(refusal_of(outb_bytes(2, 5).replace(2, 4, bytes_of(INT32_MAX))),
                HasSubstr("2147483647 channels"));
    EXPECT_THAT(refusal_of(outb_bytes(2, 5).replace(18, 8, bytes_of(0.0))), HasSubstr("step of 0"));
}

TEST(Outb, ABadGainSpoilsOnlyItsChannel) {
    for (const float gain : {0.0F, NAN, INFINITY}) {
        const Scratch scratch;
        const std::string path = scratch.write("a.outb", outb_bytes(2, 3, {"A", "B"}, gain));
        const Record record = read_record(path);
        EXPECT_TRUE(std::isnan(record.samples[0][2]));
        EXPECT_EQ(record.samples[1][0], -0.5F);
        EXPECT_THAT(error_of([&] { tool::find_column(*tool::open_load_file(path), "A"); }),
                    HasSubstr("gain"));
    }
}

TEST(FindColumn, TakesNamesInAnyCaseAndNumbers) {
    const Scratch scratch;
    const auto file = tool::open_load_file(
        scratch.write("a.outb", outb_bytes(2, 1, {"Pitch", "Yaw", "Yaw", "fx", "Fx"})));
    const auto refusal = [&](const char* name) {
        return error_of([&] { tool::find_column(*file, name); });
    };
    EXPECT_EQ(tool::find_column(*file, "PITCH"), 0U);
    EXPECT_EQ(tool::find_column(*file, "Pitch [kN·m]"), 0U);
    EXPECT_EQ(tool::find_column(*file, "Fx"), 4U);
    EXPECT_EQ(tool::find_column(*file, "#4"), 2U);
    EXPECT_THAT(refusal("Yaw"), HasSubstr("'#3', '#4'"));
    EXPECT_THAT(refusal("Ptich"), HasSubstr("did you mean 'Pitch'"));
    EXPECT_THAT(refusal("#1"), HasSubstr("from '#2' to '#6'"));
}

TEST(Out, TakesFortranNumbersFewerUnitsAndAClosingSentence) {
    const Record record = read_written(
        "\n\"Made by FAST (v6, 21-Feb-2007) on 01-Apr-2007 at 20:37:44.\"\n 5.0 MW turbine, case "
        "3\n\n"
        "  Time   A   B   B\n (sec)  (kN m)\n"
        " 0.0  1.5D+01  1.234-105  ******\n 0.5  -0.99902E+06  NaN  -Infinity\n\n"
        "This output file was closed on 10-Mar-2020 at 10:09:15.\n",
        {}, "a.out");
    EXPECT_THAT(record.names, ElementsAre("A", "B", "B"));
    EXPECT_THAT(record.units, ElementsAre("kN m", "", ""));
    EXPECT_THAT(record.samples[0], ElementsAre(15, -999020));
    EXPECT_THAT(record.samples[1], ElementsAre(0, testing::IsNan()));
    EXPECT_THAT(record.samples[2], ElementsAre(testing::IsNan(), -INFINITY));
    EXPECT_THAT(record.warnings, IsEmpty());
}

TEST(Out, DropsALastRowThatIsCutAnywhere) {
    const std::string start =
        "Time\tA\tB\n(s)\t(m)\t(m)\n0.00\t1.00E+01\t2.00E+01\n0.05\t1.10E+01\t-2.10E+01\n";
    const std::string last = "0.10\t1.20E+01\t-2.20E+01";
    for (std::size_t size = 1; size < last.size(); ++size) {
        const Record record = read_written(start + last.substr(0, size), {}, "a.out");
        EXPECT_EQ(record.rows, 2U) << size;
        EXPECT_THAT(record.warnings, ElementsAre(HasSubstr("line 5"))) << size;
    }
    EXPECT_THAT(read_written(start + last, {}, "a.out").samples[1], ElementsAre(20, -21, -22));
}

std::string hawc2_samples(int rows) {
    std::string bytes;
    for (int channel = 0; channel < 3; ++channel) {
        for (int k = 0; k < rows; ++k)
            bytes += bytes_of(static_cast<std::int16_t>(k + 200 - channel));
    }
    return bytes;
}

TEST(Hawc2, BinaryIsStoredChannelByChannel) {
    const Scratch scratch;
    const std::string sel = scratch.write("RUN.SEL", sel_text(5000, "BINARY"));
    const std::string dat = scratch.write("RUN.DAT", hawc2_samples(5000));
    const Record record = read_record(sel, skipping(1));
    EXPECT_THAT(record.names, ElementsAre("Mx coo., tower", "Mx coo., tower"));
    EXPECT_EQ(record.step_s, 0.5);
    EXPECT_EQ(record.start_s, 101);
    ASSERT_EQ(record.rows, 4998U);
    EXPECT_EQ(record.samples[0].front(), 402);
    EXPECT_EQ(record.samples[1].back(), 519.7F);
    EXPECT_EQ(read_record(dat).rows, 5000U);
    EXPECT_THAT(error_of([&] { tool::find_column(*tool::open_load_file(sel), "Mx coo., tower"); }),
                HasSubstr("'#3' (at the top)"));
}

TEST(Hawc2, AsciiDropsACutLastRowButNotMore) {
    const Scratch scratch;
    const std::string sel = scratch.write("a.sel", sel_text(3, "ASCII"));
    const std::string rows =
        " 5.0E-01 1.0E+00 2.0E+00\n 1.0E+00 3.0E+00 4.0E+00\n 1.5E+00 5.0E+00 -6.0E+01";
    scratch.write("a.dat", rows);
    EXPECT_THAT(read_record(sel).samples[1], ElementsAre(2, 4, -60));
    EXPECT_THAT(read_record(sel, skipping(0.5)).samples[0], ElementsAre(3, 5));
    scratch.write("a.dat", rows.substr(0, rows.size() - 1));
    EXPECT_THAT(read_record(sel).samples[1], ElementsAre(2, 4));
    EXPECT_THAT(read_record(sel).warnings, ElementsAre(HasSubstr("cut short")));
    scratch.write("a.dat", rows.substr(0, 25));
    EXPECT_THAT(error_of([&] { read_record(sel); }), HasSubstr("calls for 3 rows, but it has 1"));
}

TEST(Hawc2, RefusesWhatItCannotReadByName) {
    const Scratch scratch;
    const std::string sel = scratch.write("a.sel", sel_text(10, "BINARY"));
    EXPECT_THAT(error_of([&] { read_record(sel); }), HasSubstr(".dat file"));
    scratch.write("a.dat", hawc2_samples(9));
    EXPECT_THAT(error_of([&] { read_record(sel); }), AllOf(HasSubstr("60 bytes"), HasSubstr("54")));
    EXPECT_THAT(refusal_of("BHawC 1.0\n", {}, "a.sel"), HasSubstr("BHawC"));
    EXPECT_THAT(refusal_of(sel_text(1, "FLEX"), {}, "a.sel"), HasSubstr("'FLEX' is not supported"));
    EXPECT_THAT(refusal_of("\x89HDF\r\n", {}, "a.hdf5"), HasSubstr("HDF5"));
}

// Standard input as a pipe, which cannot seek.
class PipedInput {
public:
    explicit PipedInput(std::string bytes) : saved_(dup(STDIN_FILENO)) {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
        dup2(ends[0], STDIN_FILENO);
        close(ends[0]);
        std::signal(SIGPIPE, SIG_IGN);
        writer_ = std::thread([bytes = std::move(bytes), end = ends[1]] {
            EXPECT_EQ(write(end, bytes.data(), bytes.size()), static_cast<ssize_t>(bytes.size()));
            close(end);
        });
    }
    ~PipedInput() {
        dup2(saved_, STDIN_FILENO);
        close(saved_);
        writer_.join();
    }

private:
    int saved_;
    std::thread writer_;
};

TEST(StandardInput, GivesWhatTheFileGives) {
    std::string wide = "Time,Load,Remark\n";  // Longer than a pipe's look ahead.
    for (int k = 0; k < 8000; ++k) wide += fmt::format("{},{},{:x<1000}\n", k, k % 7, "");
    for (const std::string& bytes : {outb_bytes(1, 30000), wide}) {
        const Record expected = read_written(bytes, skipping(3));
        const PipedInput input(bytes);
        const Record record = read_record("-", skipping(3));
        EXPECT_EQ(record.samples[0], expected.samples[0]);
        EXPECT_EQ(record.step_s, expected.step_s);
    }
    const PipedInput input(outb_bytes(2, 1000).substr(0, 2000));
    EXPECT_THAT(error_of([] { read_record("-"); }), HasSubstr("but it has 2000"));
}

}  // namespace
}  // namespace sparcap::test
