#include <cmath>
#include <ctime>
#include <functional>
#include <random>

#include "io/table.hpp"
#include "io/text_file.hpp"
#include "records.hpp"

namespace sparcap::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsNan;
using testing::Pair;

std::string utf16(std::u16string_view text, bool little) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(little ? unit & 0xFF : unit >> 8);
        bytes += static_cast<char>(little ? unit >> 8 : unit & 0xFF);
    }
    return bytes;
}

TEST(Dialects, AllGiveTheCleanResult) {
    const std::u16string wide = u"Time\tLoad [kN·m]\r\n0\t1.5\r\n0.5\t-1234.25\r\n1\t3\r\n";
    const std::string rows = "0,1.5\n0.5,-1234.25\n1,3\n";
    const std::vector<std::string> files = {
        "Time [s],Load [kN·m]\n" + rows,
        "\xEF\xBB\xBFTIME,Load (kN·m)\r\n0,1.5\r\n0.5,-1234.25\r\n1,3",
        "t,Load(kN\xB7m)\r0,1.5\r0.5,-1234.25\r1,3\r",
        utf16(u"\uFEFF" + wide, true),
        utf16(u"\uFEFF" + wide, false),
        utf16(wide, true),
        utf16(wide, false),
        "Zeit;Load [kN·m]\n0;1,5\n0,5;-1.234,25\n1;3\n",
        "Time;Load （kN·m）\n0;1,5\n0,5;\u22121\u00A0234,25\n1;３\n",
        "Time Load [kN·m]\n 0   1,5\n 0,5 -1234,25\n 1   3\n",
        "Time [s] Load [kN·m]\n0 1.5\n0.5\t-1234.25\n1 +3\n",
        "sep=|\nTime|Load [kN·m]\n0|1.5\n0.5|-1234.25\n1|3\n",
        "\"Time\",\"Load\n[kN·m]\"\n\"0\",\"1.5\"\n\"0.5\", \"-1,234.25\"\n\"1\",\"3\"\n",
        "Time,Load [kN·m]\n0,\"1,5\"\n\"0,5\",\"-1234,25\"\n1,3\n",
        "Tower report,\n,\nRate,2\n# by: logger 7\nTime,Load\ns,kN·m\n" + rows,
        "Details,Values\nTime,Load [kN·m]\n-,-\n" + rows,
        "\"TOA5\",\"mast\",\"CR1000\"\n\"Time\",\"Load\"\n\"s\",\"kN·m\"\n\"\",\"Smp\"\n" + rows,
        "# Time, Load [kN·m]\n" + rows,
        "Time,Load [kN·m],\n\n0,1.5,\n,,\n# pause\n0.5,-1234.25,\n1,3,\n,,\n",
        ",Time,Load [kN·m]\n0,0,1.5\n1,0.5,-1234.25\n2,1,3\n",
        "\"Time\" \"Load [kN·m]\"\n\"1\" 0 1.5\n\"2\" 0.5 -1234.25\n\"3\" 1 3\n",
        "Load [kN·m],time_ms\n1.5,0\n-1234.25,500\n3,1000\n",
        "Time,Load [kN·m]\n" + rows + "Total,-1229.75\n",
        "Time Load [kN·m]\n1.1.70 0:00 1.5\n1.1.70 0:00:00.5 -1234.25\n1.1.70 0:00:01 3\n",
        "Elapsed time (s)   Load (kN·m)\n0 1.5\n0.5 -1234.25\n1 3\n",
        "Date,2024-01-31\nTime,10:00:00\nt,Load [kN·m]\n" + rows,
    };
    for (const std::string& file : files) {
        SCOPED_TRACE(file);
        Record record;
        EXPECT_EQ(error_of([&] { record = read_written(file); }), "no error");
        EXPECT_THAT(record.names, ElementsAre("Load"));
        EXPECT_THAT(record.units, ElementsAre("kN·m"));
        EXPECT_THAT(record.samples, ElementsAre(ElementsAre(1.5, -1234.25, 3)));
        EXPECT_EQ(record.step_s, 0.5);
        EXPECT_EQ(record.start_s, 0);
    }
}

TEST(Dialects, BracketsThatHoldNoUnitStayInTheName) {
    EXPECT_THAT(read_written("t,log(x),F[2],F (max),F (min),10\n0,1,2,3,4,5\n1,1,2,3,4,5\n").names,
                ElementsAre("log(x)", "F[2]", "F (max)", "F (min)", "10"));
}

TEST(Dialects, AmbiguousCommasNameTheFlag) {
    tool::ReadOptions options = at_rate(1);
    const std::string grouped = "a;b\n1,234;1\n2,500;2\n";
    EXPECT_THAT(refusal_of(grouped, options), AllOf(HasSubstr("line 2"), HasSubstr("--decimal")));
    EXPECT_THAT(refusal_of("a;b\n950;1\n1.200;2\n", options),
                AllOf(HasSubstr("line 3: the point"), HasSubstr("--decimal")));
    EXPECT_THAT(read_written("a;b\n1.200;1\n0.950;2\n", options).samples[0],
                ElementsAre(1.2F, 0.95F));
    EXPECT_THAT(refusal_of("1,5\n2,25\n", options), HasSubstr("--decimal"));
    EXPECT_THAT(refusal_of("t,a\n0,1,5\n1,2,5\n"), HasSubstr("decimal commas"));
    EXPECT_THAT(read_written("Tower load\n1,5\n2\n", options).samples[0], ElementsAre(1.5, 2));
    options.decimal = "comma";
    EXPECT_THAT(read_written(grouped, options).samples[0], ElementsAre(1.234F, 2.5));
    EXPECT_THAT(read_written("1,5\n2,25\n", options).samples[0], ElementsAre(1.5, 2.25));
    options.decimal = "point";
    EXPECT_THAT(read_written(grouped, options).samples[0], ElementsAre(1234, 2500));
    EXPECT_THAT(read_written("1,5\n2,25\n", options).names, ElementsAre("column1", "column2"));
}

TEST(Cells, MarksAreMissingAndTextIsAnError) {
    EXPECT_THAT(
        read_written("t,a\n0,\n1,NaN\n2,NA\n3,#N/A\n4,***\n5,inf\n6,1e999\n7,1e-999\n").samples[0],
        ElementsAre(IsNan(), IsNan(), IsNan(), IsNan(), IsNan(), INFINITY, INFINITY, 0));
    EXPECT_THAT(read_written("t;a\n0;#NV\n1;#WERT!\n2;1,5\nSumme;1,5\n").samples[0],
                ElementsAre(IsNan(), IsNan(), 1.5));
    EXPECT_THAT(read_written("a\nn/a\n#N/A\n2\n", at_rate(1)).samples[0],
                ElementsAre(IsNan(), IsNan(), 2));
    EXPECT_THAT(refusal_of("t,a\n0,about 1\n1,2\n2,3\n"),
                HasSubstr("loads.csv: line 2, column 2 ('a'): 'about 1' is not a number"));
    EXPECT_THAT(refusal_of("a\nabout 1.5\n2\n3\n", at_rate(1)), HasSubstr("line 2"));
    EXPECT_THAT(refusal_of("t,a,b\n0,1,2\n1,2\n2,3,4\n"), HasSubstr("line 3 has 2 cells"));
    EXPECT_THAT(refusal_of("t,a\n0,1\n1,2\n2,3,4\n"), HasSubstr("line 4 has 3 cells"));
    EXPECT_THAT(read_written("t,a\n0,1 kN\n1,2 kN\n").warnings, ElementsAre(HasSubstr("'1 kN'")));
}

TEST(Cells, OnlySelectedColumnsAreParsed) {
    const Scratch scratch;
    const auto file = tool::open_load_file(
        scratch.write("a.csv", "t,a,b,note\n0,1,2,ok\n1,oops,3\n2,1,4,\"so, so\"\n"));
    EXPECT_THAT(error_of([&] { tool::find_column(*file, "note"); }), HasSubstr("holds text"));
    file->select({1});
    tool::Block block;
    ASSERT_TRUE(file->read(block));
    EXPECT_THAT(std::vector(block.columns[0], block.columns[0] + block.rows), ElementsAre(2, 3, 4));
}

TEST(Limits, AreRefusedByName) {
    EXPECT_THAT(refusal_of(""), HasSubstr("is empty"));
    EXPECT_THAT(refusal_of(std::string(2 << 20, '7')), HasSubstr("longer than the limit of 1 MB"));
    std::string wide;
    for (int i = 0; i < 20001; ++i) wide += "1,";
    EXPECT_THAT(refusal_of(wide), HasSubstr("limit of 20000 columns"));
    EXPECT_THAT(refusal_of("t,a\n0,\"1\n1,2\n"), HasSubstr("line 2: a quote is never closed"));
    EXPECT_THAT(refusal_of("PK\x03\x04"), HasSubstr("save it as CSV"));
    EXPECT_THAT(error_of([] { read_record(Scratch().path("")); }), HasSubstr("cannot read"));
}

TEST(Time, AFileWithoutItNeedsARate) {
    EXPECT_THAT(refusal_of("1\n2\n3\n"), HasSubstr("--rate"));
    EXPECT_THAT(refusal_of("T,Tp [s]\n20,7\n19,8\n"), HasSubstr("--rate"));
    tool::ReadOptions options = at_rate(10);
    options.skip_s = 0.1;
    const Record record = read_written("1\n2\n3\n", options);
    EXPECT_THAT(record.names, ElementsAre("column1"));
    EXPECT_THAT(record.samples[0], ElementsAre(2, 3));
    EXPECT_EQ(record.step_s, 0.1);
    EXPECT_EQ(record.start_s, 0.1);
    EXPECT_THAT(refusal_of("Time,a\n0,1\n1,2\n", options),
                HasSubstr("gives 1 Hz, but --rate is 10"));
    EXPECT_THAT(refusal_of("1\n", at_rate(0)), HasSubstr("--rate must be"));
    EXPECT_EQ(read_written("Time,a\n").rows, 0U);
    EXPECT_EQ(read_written("Time,a\n5,1\n").step_s, 0);
}

TEST(Time, EverySpellingGivesTheSameInstant) {
    for (const char* stamp : {"2024-01-31T13:05:0{}Z",
                              "2024-01-31 13:05:0{}.000000000",
                              "2024-01-31T18:35:0{}+05:30",
                              "2024-01-31T08:05:0{}-0500",
                              "2024/01/31 13:05:0{} UTC",
                              "20240131T13050{}",
                              "31.01.2024 13:05:0{},0",
                              "31/01/24 13:05:0{}",
                              "1/31/2024 1:05:0{} PM",
                              "31 Jan 2024 13:05:0{}",
                              "January 31, 2024 1:05:0{} pm",
                              "170670630{}",
                              "170670630{}000",
                              "2024013113050{}",
                              "20240131 13050{}",
                              "20240131_13:05:0{}",
                              "2024-01-31 13.05.0{}",
                              "2024-01-31_13-05-0{}",
                              "2024-01-31 13:05:0{}:000",
                              "2024-Jan-31 13:05:0{}",
                              "1/31/2024, 1:05:0{} p.m.",
                              "31JAN2024:13:05:0{}",
                              "31. Januar 2024 14:05:0{} MEZ",
                              "31-Jan-24 8:05:0{} AM EST",
                              "Wed, 31 Jan 2024 13:05:0{} GMT",
                              "Wed Jan 31 14:05:0{} CET 2024",
                              "Wed Jan 31 13:05:0{} 2024",
                              "2024-01-31 14:05:0{} +0100 CET",
                              "2024-01-31T14:05:0{}+01:00[Europe/Berlin]"}) {
        const auto at = [&](int second) { return fmt::format(fmt::runtime(stamp), second); };
        const Record record = read_written("timestamp;a\n" + at(0) + ";1\n" + at(2) + ";2\n");
        EXPECT_EQ(record.start_s, 1706706300) << stamp;
        EXPECT_EQ(record.step_s, 2) << stamp;
    }
    EXPECT_EQ(read_written("Date,Time,a\n31.01.2024,23:59:59,1\n01.02.2024,0:00:01,2\n").step_s, 2);
    EXPECT_EQ(read_written("Time,a\n11:59:59 PM,1\n12:00:01 AM,2\n").step_s, 2);
    EXPECT_EQ(read_written("time (YYYY-MM-DD-HH); a\n1996-02-29-23; 1\n1996-03-01-00; 2\n").step_s,
              3600);
    EXPECT_EQ(read_written("Time (min),a\n0,1\n10,2\n").step_s, 600);
    EXPECT_NEAR(
        read_written("2024-01-31T00:00:00.000000001,1\n2024-01-31T00:00:00.000000003,2\n").step_s,
        2e-9, 1e-20);
}

TEST(Time, PackedDatesAreNotSeconds) {
    EXPECT_EQ(read_written("Time,a\n202401312350,1\n202402010000,2\n").step_s, 600);
    EXPECT_EQ(read_written("Date,Time,a\n20240131,23:50,1\n20240201,00:00,2\n").step_s, 600);
    EXPECT_EQ(read_written("Date,Time,a\n20240131,0,1\n20240131,0.5,2\n").step_s, 0.5);
    EXPECT_EQ(read_written("Date,a\n20240131,1\n20240201,2\n").step_s, 86400);
    EXPECT_EQ(read_written("Time,a\n20240130,1\n20240131,2\n").step_s, 1);
}

TEST(Time, ZoneNamesCarryItAcrossDaylightSaving) {
    const Record record =
        read_written("Time;a\n27. Okt 2024 02:50 CEST;1\n27. Okt 2024 02:00 CET;2\n");
    EXPECT_EQ(record.step_s, 600);
    EXPECT_THAT(record.warnings, IsEmpty());
}

TEST(Time, DoubtfulDatesNameTheCause) {
    const std::string dates = "Date,a\n01/02/2024,1\n02/02/2024,2\n";
    EXPECT_THAT(refusal_of(dates), AllOf(HasSubstr("'01/02/2024'"), HasSubstr("--date-order")));
    tool::ReadOptions options;
    options.date_order = "dmy";
    EXPECT_EQ(read_written(dates, options).step_s, 86400);
    options.date_order = "mdy";
    EXPECT_EQ(read_written(dates, options).step_s, 31 * 86400);
    EXPECT_EQ(read_written(dates + "13/02/2024,3\n").step_s, 86400);
    EXPECT_THAT(refusal_of("Date,a\n2023-02-29,1\n"), HasSubstr("not in the calendar"));
    EXPECT_THAT(refusal_of("Date,a\n45322.5,1\n45322.75,2\n"), HasSubstr("day numbers"));
    EXPECT_THAT(refusal_of("Time [kN],a\n0,1\n"), HasSubstr("the unit 'kN'"));
    EXPECT_THAT(refusal_of("Time,a\n0,1\n2,1\n1,1\n"),
                AllOf(HasSubstr("line 4"), HasSubstr("runs backwards")));
}

// Row k holds k, at the time given; an empty time leaves the row out.
Record read_series(int rows, const std::function<std::string(int)>& time_of) {
    std::string text = "Time,k\n";
    for (int k = 0; k < rows; ++k) {
        if (const std::string time = time_of(k); !time.empty())
            text += fmt::format("{},{}\n", time, k);
    }
    return read_written(text);
}

TEST(Time, RoundedRepeatedAndLateStampsAreNoHoles) {
    std::mt19937 random(1);
    const std::vector<std::function<std::string(int)>> clocks = {
        [](int k) { return fmt::format("{:.3f}", k * 0.0125); },
        [](int k) { return fmt::format("{:.2f}", k * 0.0125); },
        [](int k) { return fmt::format("{:.1f}", k * 0.0125); },
        [](int k) { return fmt::format("{}", (k + 33) / 80); },
        [](int k) { return fmt::format("{}", std::round(k * 0.0125 / 0.0137) * 0.0137); },
        [](int k) { return fmt::format("{}", (k % 97 == 50 ? k + 1 : k) * 0.0125); },
        [](int k) { return fmt::format("{}", (k % 97 == 50 ? k - 1 : k) * 0.0125); },
        [&](int k) {
            return fmt::format("{}", (k + static_cast<double>(random() % 80) / 100) * 0.0125);
        },
    };
    for (std::size_t i = 0; i < clocks.size(); ++i) {
        const Record record = read_series(20000, clocks[i]);
        EXPECT_EQ(record.rows, 20000U) << i;
        EXPECT_THAT(record.holes, IsEmpty()) << i;
        EXPECT_NEAR(record.early_step_s / 0.0125, 1, 1e-4) << i;
        EXPECT_NEAR(record.step_s / 0.0125, 1, 1e-4) << i;
    }
}

TEST(Time, HolesAreCountedAndAreNotTime) {
    // Near the end of the first block, which holds rows back until it has seen what follows them.
    for (int lost = 4070; lost < 4084; ++lost) {
        const Record record = read_series(15000, [&](int k) {
            return k == lost || (k >= 13000 && k < 14000) ? "" : fmt::format("{:.3f}", k * 0.0125);
        });
        EXPECT_THAT(record.holes, ElementsAre(Pair(lost, 1), Pair(12999, 1000)));
        EXPECT_NEAR(record.step_s, 0.0125, 1e-6);
        for (int row = 0; row < 12999; ++row)
            ASSERT_EQ(record.samples[0][row], row + (row >= lost));
    }
    std::mt19937 random(1);
    const Record patchy = read_series(
        5001, [&](int k) { return k % 5000 != 0 && random() % 4 == 0 ? "" : std::to_string(k); });
    EXPECT_EQ(patchy.step_s, 1);
    EXPECT_THAT(patchy.warnings,
                ElementsAre(HasSubstr(fmt::format("{} rows", 5001 - patchy.rows))));
}

std::string stamp_of(std::time_t seconds) {
    std::tm parts{};
    std::string text(20, '\0');
    text.resize(std::strftime(text.data(), text.size(), "%F %T", gmtime_r(&seconds, &parts)));
    return text;
}

TEST(Time, MissingMonthsOfHourlyDataAreOneHole) {
    const Record record = read_series(
        9000, [](int k) { return k >= 744 && k < 2904 ? "" : stamp_of(820454400 + k * 3600); });
    EXPECT_THAT(record.holes, ElementsAre(Pair(744, 2160)));
    EXPECT_EQ(record.step_s, 3600);
}

TEST(Time, DaylightSavingIsNeitherAHoleNorAnError) {
    // In local time before each change: Berlin and New York in 2024, forward and back.
    for (const auto& [change, shift] :
         {std::pair(1711850400, 3600), std::pair(1729998000, -3600), std::pair(1710036000, 3600),
          std::pair(1730599200, -3600)}) {
        for (const int step : {1, 600, 3600}) {
            const Record record = read_series(20, [&, at = change, by = shift](int k) {
                return stamp_of(at + (k - 10) * step + (k >= 10 ? by : 0));
            });
            EXPECT_THAT(record.holes, IsEmpty());
            EXPECT_EQ(record.step_s, step);
            EXPECT_THAT(record.warnings, ElementsAre(HasSubstr("daylight saving")));
        }
    }
    const Record in_utc = read_series(
        20, [](int k) { return stamp_of(1711850400 + (k - (k >= 10 ? 4 : 10)) * 600) + "Z"; });
    EXPECT_THAT(in_utc.holes, ElementsAre(Pair(10, 6)));
}

TEST(Table, KeepsTextAndReadsNumbersInTheFilesStyle) {
    const Scratch scratch;
    const tool::Table table =
        tool::read_table(scratch.write("cases.csv",
                                       "Load cases\n\nFile;Wind [m/s];Note\nrun 1.outb;8,5;\"a "
                                       "\"\"calm\"\"; day\"\nb.outb;\nc.outb;12\n"));
    EXPECT_THAT(table.header, ElementsAre("File", "Wind", "Note"));
    EXPECT_THAT(table.units, ElementsAre("", "m/s", ""));
    EXPECT_THAT(table.lines, ElementsAre(4, 5, 6));
    EXPECT_THAT(table.rows[0], ElementsAre("run 1.outb", "8,5", "a \"calm\"; day"));
    EXPECT_EQ(table.find("wind"), 1U);
    EXPECT_EQ(table.find("seed"), std::nullopt);
    EXPECT_EQ(table.number(0, 1), 8.5);
    EXPECT_THAT(table.number(1, 1), IsNan());
    EXPECT_THAT(error_of([&] { table.number(2, 0); }),
                HasSubstr("cases.csv: line 6, column 'File'"));
}

TEST(Table, MayBeAllTextOrHaveNamesThatLookLikeUnits) {
    const Scratch scratch;
    const auto table_of = [&](const char* text) {
        return tool::read_table(scratch.write("a", text));
    };
    EXPECT_THAT(table_of("file,kind\na.outb,idle\nb.outb,run\n").rows,
                ElementsAre(ElementsAre("a.outb", "idle"), ElementsAre("b.outb", "run")));
    EXPECT_THAT(table_of("file\nmy run.outb\nrun.2.outb\n").rows,
                ElementsAre(ElementsAre("my run.outb"), ElementsAre("run.2.outb")));
    EXPECT_THAT(table_of("m,N\n3,1e7\n").header, ElementsAre("m", "N"));
    EXPECT_THAT(table_of("a,h\nmm,mm\n3,4\n").header, ElementsAre("a", "h"));
}

TEST(Table, KeepsAFirstRowThatHasNoNumber) {
    const Scratch scratch;
    for (const std::string wind : {"", "eight"}) {
        const tool::Table table =
            tool::read_table(scratch.write("a", "file,wind\na.outb," + wind + "\nb.outb,9\n"));
        EXPECT_THAT(table.header, ElementsAre("file", "wind"));
        EXPECT_THAT(table.rows,
                    ElementsAre(ElementsAre("a.outb", wind), ElementsAre("b.outb", "9")));
    }
}

TEST(TableFile, StreamsDoublesAndNeedsNoRate) {
    std::string text = ",Time,x,label\n";
    for (int k = 0; k < 5000; ++k) text += fmt::format("{},{},{},a\n", k, -k, k + 1e-9);
    const Scratch scratch;
    const auto file = tool::open_table(scratch.write("a.csv", text));
    EXPECT_EQ(file->columns().size(), 3U);
    EXPECT_EQ(file->time_column(), 0U);
    file->select({tool::find_column(*file, "X")});
    int k = 0;
    for (tool::TableBlock block; file->read(block);) {
        for (std::size_t i = 0; i < block.rows; ++i, ++k) {
            ASSERT_EQ(block.columns[0][i], k + 1e-9);
            ASSERT_EQ(block.lines[i], k + 2U);
        }
    }
    EXPECT_EQ(k, 5000);
}

TEST(TextFile, DecodesAcrossChunksAndKeepsItsLimits) {
    const Scratch scratch;
    const auto text_of = [&](const std::string& bytes) {
        return tool::read_text_file(scratch.write("a", bytes));
    };
    EXPECT_EQ(text_of("\xEF\xBB\xBF\x80 é \xE9\r\n\rb"), "€ é é\n\nb");
    EXPECT_EQ(text_of(""), "");
    for (std::size_t size = 32764; size < 32770; ++size) {
        EXPECT_TRUE(text_of(utf16(std::u16string(size, u'a') + u"\U0001F300\r\nb", true)) ==
                    std::string(size, 'a') + "\U0001F300\nb")
            << size;
    }
    EXPECT_THAT(error_of([&] { text_of(std::string((16 << 20) + 1, '\n')); }), HasSubstr("16 MB"));
    const std::string path = scratch.write("b", std::string("a\0\r\n", 4));
    EXPECT_EQ(tool::read_bytes(path, 4), std::string("a\0\r\n", 4));
    EXPECT_THAT(error_of([&] { tool::read_bytes(path, 3); }), HasSubstr("limit of 3 bytes"));
}

std::string mutated(std::string bytes, std::mt19937& random) {
    constexpr std::string_view telling = ",;\t \n\r\"#.-:/e09[(\xFF";
    for (auto edits = 1 + random() % 4; edits > 0 && !bytes.empty(); --edits) {
        const std::size_t at = random() % bytes.size();
        switch (random() % 6) {
            case 0:
                bytes[at] = static_cast<char>(random());
                break;
            case 1:
                bytes[at] = telling[random() % telling.size()];
                break;
            case 2:
                bytes.insert(at, 1, telling[random() % telling.size()]);
                break;
            case 3:
                bytes.erase(at, random() % 20);
                break;
            case 4:
                bytes.insert(random() % bytes.size(), bytes.substr(at, random() % 40));
                break;
            default:
                bytes.resize(at);
        }
    }
    return bytes;
}

TEST(Mutations, AreReadOrRefusedAsInputErrors) {
    const std::vector<std::pair<std::string, std::string>> seeds = {
        {"a.outb", outb_bytes(1, 5)},
        {"a.outb", outb_bytes(3, 3)},
        {"a.outb", outb_bytes(4, 5)},
        {"binary.sel", sel_text(3, "BINARY")},
        {"ascii.sel", sel_text(2, "ASCII")},
        {"a.out",
         "Made, today\nTime A B\n(s) (kN m) (-)\n0.0 1.0E+01 ***\n0.5 2.0E+01 3\n1.0 1D3 4\n"},
        {"a.csv",
         "sep=;\n# x\nDate;Time;\"a\nb\"\n27/10/24;2:50 AM;1,5\n27/10/24;2:00 AM;1.234,5\n"},
        {"a.csv",
         ",Time,a\n0,2024-01-31T00:00:00.5Z,1\n1,2024-01-31T01:00:01+01:00,\"2\"\nTotal,,3"},
        {"a.csv", utf16(u"\uFEFFt\ta [°]\r\n0\t1\r\n1\t2\r\n1\t2\r\n9\t3\r\n", true)},
        {"a.csv", "load\nkN\n1,5\n2,25\n"},
    };
    const Scratch scratch;
    scratch.write("binary.dat", std::string(18, '\1'));
    scratch.write("ascii.dat", "0 1 2\n1 2 3\n");
    std::mt19937 random(1);
    int read = 0;
    for (std::size_t i = 0; i < 5000; ++i) {
        const auto& [name, seed] = seeds[i % seeds.size()];
        const std::string bytes = mutated(seed, random);
        SCOPED_TRACE(testing::PrintToString(bytes));
        const std::string path = scratch.write(name, bytes);
        error_of([&] {
            const Record record = read_record(path, random() % 3 == 0 ? at_rate(2) : skipping(0.3));
            EXPECT_TRUE(std::isfinite(record.step_s) && (record.step_s > 0 || record.rows <= 1));
            ++read;
        });
        error_of([&] {
            const tool::Table table = tool::read_table(path);
            for (const auto& row : table.rows) EXPECT_EQ(row.size(), table.header.size());
        });
    }
    EXPECT_GT(read, 500);
}

}  // namespace
}  // namespace sparcap::test
