#include "system/compile.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "io/error.hpp"
#include "sparcap/reliability/fault_tree.hpp"
#include "support/files.hpp"

namespace sparcap::tool::system {
namespace {

using testing::HasSubstr;

CompiledTree compiled(const std::string& text, const std::vector<std::string>& live) {
    return compile_tree(TomlTable::parse(text, "turbine.toml").table("system"), live);
}

double evaluated(const CompiledTree& compiled, const std::vector<double>& live) {
    FaultTree tree;
    EXPECT_EQ(tree.open(compiled.bytes.data(), compiled.bytes.size()), Status::ok);
    EXPECT_EQ(tree.event_count(), compiled.events.size());
    std::vector<double> probabilities;
    probabilities.reserve(compiled.events.size());
    for (const CompiledEvent& event : compiled.events) {
        probabilities.push_back(event.component ? live.at(*event.component) : event.probability);
    }
    std::vector<double> workspace(tree.node_count());
    return tree.evaluate(probabilities.data(), workspace.data());
}

std::string refusal(const std::string& text) {
    try {
        compiled(text, {"Tower", "Blade"});
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

TEST(Compile, MixesLiveComponentsAndConstants) {
    const CompiledTree tree = compiled(R"(
        [system.gates]
        top = { and = ["tower", "rotor"] }
        rotor = { or = ["Blade", "bolt"] }
        [system.events]
        bolt = 0.3)",
                                       {"Unused", "Blade", "Tower"});
    EXPECT_DOUBLE_EQ(evaluated(tree, {0.9, 0.2, 0.1}), 0.044);
}

TEST(Compile, KeepsNegationsAndConstants) {
    const std::vector<std::string> live = {"a", "b", "c"};
    EXPECT_DOUBLE_EQ(
        evaluated(compiled("system.gates.t.xor = ['a', 'b', 'c']", live), {.1, .2, .3}),
        0.1 * 0.8 * 0.7 + 0.9 * 0.2 * 0.7 + 0.9 * 0.8 * 0.3 + 0.1 * 0.2 * 0.3);
    EXPECT_DOUBLE_EQ(evaluated(compiled("system.gates.t.not = 'b'", live), {.1, .2, .3}), 0.8);
    EXPECT_EQ(evaluated(compiled("[system.gates]\nt.or = ['a', 'n']\nn.not = 'a'", live), {}), 1.0);
}

TEST(Compile, TakesATreeFromAFile) {
    const test::Scratch scratch;
    const std::string path =
        scratch.write("t.dft", "toplevel T; T and tower B; tower lambda=9; B lambda=0.01;");
    const std::string table = "[system]\ntree = '" + path + "'\n";
    EXPECT_THAT(refusal(table), HasSubstr("'B' is not a live component"));
    EXPECT_DOUBLE_EQ(evaluated(compiled(table + "time = 20", {"Tower"}), {0.5}),
                     -0.5 * std::expm1(-0.2));
    EXPECT_DOUBLE_EQ(evaluated(compiled(table + "events.B = 0.1", {"Tower"}), {0.5}), 0.05);
}

TEST(Compile, RefusesWhatAMonitorCannotEvaluate) {
    EXPECT_THAT(refusal("system.gates.t.spare = ['Tower', 'Blade']"), HasSubstr("static gates"));
    EXPECT_THAT(refusal("system.gates.t.priority_and = ['Tower', 'Blade']"), HasSubstr("'t'"));
    EXPECT_THAT(refusal("system.gates.t.or = ['Towr']"), HasSubstr("did you mean 'Tower'"));

    std::string names;
    std::string events = "[system.events]\n";
    for (int i = 0; i < 200; ++i) {
        names += fmt::format("'e{}',", i);
        events += fmt::format("e{} = 0.1\n", i);
    }
    EXPECT_THAT(refusal("[system.gates]\nt = { at_least = 100, of = [" + names + "] }\n" + events),
                HasSubstr("4096 nodes"));
}

}  // namespace
}  // namespace sparcap::tool::system
