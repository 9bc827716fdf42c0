#include <cmath>
#include <sstream>

#include "io/error.hpp"
#include "study/random.hpp"
#include "support/run_tool.hpp"
#include "system/network.hpp"
#include "system/readers.hpp"

namespace sparcap::tool::system {
namespace {

using test::json_of;
using testing::HasSubstr;

const std::string open_psa = R"(<?xml version="1.0"?>
<opsa-mef><define-fault-tree name="ft"><label>A tree</label>
  <define-gate name="top"><or><gate name="c.g"/><and><house-event name="off"/><event name="b"/></and>
  </or></define-gate>
  <define-component name="c" role="private">
    <define-gate name="g"><atleast min="2"><event name="a"/><event name="b"/></atleast></define-gate>
    <define-basic-event name="a"><exponential><parameter name="rate"/><system-mission-time/>
    </exponential></define-basic-event>
  </define-component></define-fault-tree>
<model-data><define-house-event name="off"/>
  <define-parameter name="rate"><mul><float value="0.05"/><int value="2"/></mul></define-parameter>
  <define-basic-event name="b"><Weibull><float value="4"/><float value="2"/><float value="1"/>
  <system-mission-time/></Weibull></define-basic-event></model-data></opsa-mef>)";

const std::string galileo = R"(// Two pumps
toplevel "T"; "T" or "S" "V" "F"; /* and
a vote */ "S" wsp "A" "B"; "V" 2of3 "C" "D" "E"; "F" pdep=0.5 "C" "A"; "Q" seq "D" "E";
"A" lambda=1e-1 dorm=0; "B" lambda = 0.1 dorm=0.5; "C" prob=0.1; "D" lambda=1; "E" lambda=2)";

std::string xml_gate(const std::string& formula) {
    return "<opsa-mef><define-gate name='top'>" + formula +
           "</define-gate><define-basic-event name='a'><float value='0.1'/></define-basic-event>"
           "<define-basic-event name='b'><float value='0.2'/></define-basic-event></opsa-mef>";
}

std::string refusal(const std::string& name, const std::string& text) {
    const test::Scratch scratch;
    return test::refusal_of({"system", scratch.write(name, text), "--time", "1"});
}

nlohmann::json result_of(const std::string& name, const std::string& text, const char* time = "3") {
    const test::Scratch scratch;
    return json_of({"system", scratch.write(name, text), "--time", time});
}

double probability_of(const std::string& name, const std::string& text) {
    return result_of(name, text)["probability"];
}

TEST(OpenPsa, ReadsLawsParametersAndPrivateNames) {
    EXPECT_NEAR(probability_of("t.xml", open_psa), std::expm1(-0.3) * std::expm1(-0.25), 1e-15);
}

TEST(OpenPsa, ReadsEveryConnective) {
    const std::vector<std::pair<std::string, double>> cases = {
        {"nand", 0.98}, {"nor", 0.72},   {"xor", 0.26},
        {"iff", 0.74},  {"imply", 0.92}, {"cardinality min='0' max='1'", 0.98}};
    for (const auto& [tag, truth] : cases) {
        const std::string formula = fmt::format("<{}><event name='a'/><event name='b'/></{}>", tag,
                                                tag.substr(0, tag.find(' ')));
        EXPECT_NEAR(probability_of("t.xml", xml_gate(formula)), truth, 1e-15) << tag;
    }
}

TEST(Formats, GiveTheSameForAFileFromWindows) {
    std::string utf16 = "\xFF\xFE";
    for (const char letter : galileo) {
        if (letter == '\n') utf16 += std::string("\r\0", 2);
        utf16 += {letter, '\0'};
    }
    EXPECT_EQ(result_of("T.DFT", utf16), result_of("t.dft", galileo));
}

TEST(Formats, NameWhatTheyRefuse) {
    EXPECT_THAT(refusal("t.dft", "T or G a;\nG and T a; a lambda=1;"),
                HasSubstr("cycle: 'G' -> 'T' -> 'G'"));
    EXPECT_THAT(refusal("t.dft", "pump lambda=1;\nT or pmp;"),
                HasSubstr("t.dft:2: 'pmp' is not defined; did you mean 'pump'"));
    EXPECT_THAT(refusal("t.dft", "T or a; a lambda=1 repair=2;"), HasSubstr("repair=2"));
    EXPECT_THAT(refusal("t.dft", "T or a; a lambda=-1;"), HasSubstr("lambda must be"));
    EXPECT_THAT(refusal("t.dft", "T 2of3 a a; a lambda=1;"), HasSubstr("has 2 inputs"));
    EXPECT_THAT(refusal("t.dft", "T or a; U or a; a lambda=1;"), HasSubstr("--top"));
    EXPECT_THAT(refusal("t.dft", "T pand N a; N not a; a lambda=1;"), HasSubstr("sound again"));
    EXPECT_THAT(refusal("t.xml", xml_gate("<pand/>")), HasSubstr("<pand> is not supported"));
    EXPECT_THAT(refusal("t.xml", xml_gate("<gate name='x'/>")), HasSubstr("'x' is not defined"));
    EXPECT_THAT(refusal("t.xml", "<opsa-mef>\n<define-CCF-group name='g'/></opsa-mef>"),
                HasSubstr("t.xml:2: <define-CCF-group> 'g'"));
    EXPECT_THAT(refusal("t.xml", "<opsa-mef>"), HasSubstr("bad XML"));
    EXPECT_THAT(refusal("s.toml", "[system]\ngates.t.or = ['a']\nevents.a = 1.5"),
                HasSubstr("from 0 to 1"));
    EXPECT_THAT(refusal("s.toml", "[system]\n[evidence]"), HasSubstr("[system.evidence]"));
}

TEST(Formats, TakeDeepTreesUpToTheLimit) {
    const auto nested = [](int depth) {
        std::string text = fmt::format("g{} prob=0.5;", depth);
        for (int i = 0; i < depth; ++i) {
            text += fmt::format("g{0} or e{0} g{1}; e{0} prob=1e-4;", i, i + 1);
        }
        return text;
    };
    EXPECT_NEAR(probability_of("t.dft", nested(4900)), 1 - 0.5 * std::pow(0.9999, 4900), 1e-11);
    EXPECT_THAT(refusal("t.dft", nested(6000)), HasSubstr("5000 deep"));
}

TEST(Formats, SurviveMutation) {
    study::Random random(1);
    int accepted = 0;
    for (int trial = 0; trial < 6000; ++trial) {
        std::string text = trial % 2 == 0 ? open_psa : galileo;
        for (std::size_t edits = 1 + random.below(3); edits > 0; --edits) {
            text.replace(random.below(text.size()), random.below(4),
                         text.substr(random.below(text.size()), random.below(6)));
        }
        try {
            TreeBuilder builder;
            read_tree_text(text, "t", builder);
            Tree tree = builder.finish("t");
            couple(tree);
            Allowance allowance;
            accepted += Network(tree, tree.top, 1.0, allowance).is_exact() ? 1 : 0;
        } catch (const InputError& error) {
            EXPECT_EQ(error.what()[0], 't') << error.what();
        } catch (const TooLarge&) {
            continue;  // It would be simulated.
        }
    }
    EXPECT_GT(accepted, 100);
}

TEST(Study, TakesComponentsAsEvents) {
    const test::Scratch scratch;
    const std::string path = scratch.write("s.toml", R"(
        [components.weld.modes.toe]
        cycles_per_year = 5e6
        stress_range = { distribution = "weibull", shape = 1.0, scale = 12.0 }
        curve = { m = 3, log_a = { distribution = "normal", mean = 12.564, sd = 0.2 } }
        [system]
        time = 40
        gates.top.or = ["parts"]
        gates.parts.and = ["Weld", "flaw"]
        events.flaw = 1)");
    const nlohmann::json result = json_of({"system", path});
    const double median = std::pow(10.0, 12.564) / (5e6 * 6 * 1728);
    const double sigma = 0.2 * std::log(10.0);
    EXPECT_NEAR(result["probability"], 0.5 * std::erfc(std::log(median / 40) / sigma / M_SQRT2),
                1e-4);
    EXPECT_NEAR(result["mttf"], median * std::exp(0.5 * sigma * sigma), 0.01);
    EXPECT_EQ(result["gates"][0]["posterior"], 1.0);
}

std::vector<std::vector<std::string>> rows_of(const std::string& name) {
    std::istringstream lines(test::contents_of(test::reference_file("fault_trees/" + name)));
    std::vector<std::vector<std::string>> rows;
    std::string line;
    for (std::getline(lines, line); std::getline(lines, line);) {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
    }
    return rows;
}

TEST(Reference, StaticTrees) {
    REQUIRE_REFERENCE_DATA();
    for (const std::vector<std::string>& row : rows_of("expected_static.csv")) {
        // The two that take seconds are left to the benchmark.
        if (row[0] == "das9701.xml" || row[0] == "nus9601.xml") continue;
        const nlohmann::json result =
            json_of({"system", test::reference_file("fault_trees/" + row[0])});
        EXPECT_NEAR(result["probability"], std::stod(row[6]), 1e-10 * std::stod(row[6])) << row[0];
        EXPECT_EQ(result["events"].size(), std::stoul(row[3])) << row[0];
    }
}

TEST(Reference, DynamicTrees) {
    REQUIRE_REFERENCE_DATA();
    for (const std::vector<std::string>& row : rows_of("expected_dynamic.csv")) {
        const nlohmann::json result =
            json_of({"system", test::reference_file("fault_trees/" + row[0]), "--time", row[1]});
        const std::vector<std::string> keys = {"probability", "mttf", "failure_rate"};
        for (std::size_t i = 0; i < keys.size(); ++i) {
            const double truth = std::stod(row[2 + i]);
            if (std::isinf(truth)) {
                EXPECT_TRUE(result[keys[i]].is_null());
            } else {
                EXPECT_NEAR(result[keys[i]], truth, 1e-7 * truth) << row[0] << keys[i];
            }
        }
    }
}

}  // namespace
}  // namespace sparcap::tool::system
