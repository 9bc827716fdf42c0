#include "system/analysis.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "io/error.hpp"
#include "study/random.hpp"
#include "system/readers.hpp"
#include "system/simulation.hpp"
#include "system/timeline.hpp"

namespace sparcap::tool::system {
namespace {

Tree galileo(const std::string& text, double time) {
    TreeBuilder builder;
    read_galileo(text, "t.dft", builder);
    Tree tree = builder.finish("t.dft");
    tree.time = time;
    couple(tree);
    return tree;
}

SystemResult solved(const std::string& text, double time = 1.0) {
    return analyse(galileo(text, time), {});
}

SystemResult solved_study(const std::string& text, double time) {
    Tree tree = read_system_table(TomlTable::parse(text, "s.toml"), {}, {time, ""});
    couple(tree);
    return analyse(tree, {});
}

Diagnosis event(const SystemResult& result, const std::string& name) {
    for (const Diagnosis& found : result.events) {
        if (found.name == name) return found;
    }
    throw std::runtime_error("no event " + name);
}

void expect_exact(const Estimate& found, double truth) {
    EXPECT_EQ(found.method, Method::exact);
    EXPECT_NEAR(found.value, truth, 1e-6 * truth);
}

/// Within twice the margin of its interval.
void expect_simulated(const Estimate& found, double truth) {
    EXPECT_EQ(found.method, Method::simulation);
    EXPECT_NEAR(found.value, truth, found.high - found.low + 1e-9 * truth);
}

double failed_by(double hazard) { return -std::expm1(-hazard); }

TEST(Static, GivesPosteriorsAndImportance) {
    const SystemResult result = solved("T and a G; G or b c; a prob=.1; b prob=.2; c prob=.3;");
    EXPECT_DOUBLE_EQ(result.probability.value, 0.044);
    EXPECT_EQ(event(result, "a").posterior(), 1.0);
    EXPECT_DOUBLE_EQ(event(result, "b").posterior(), 5.0 / 11.0);
    EXPECT_DOUBLE_EQ(event(result, "c").posterior(), 15.0 / 22.0);
    EXPECT_EQ(event(result, "a").reduction_worth(), infinity);
    EXPECT_DOUBLE_EQ(event(result, "b").birnbaum, 0.07);
    EXPECT_EQ(result.mttf.method, Method::none);
}

TEST(Static, HasNoLifeWhereTheTopCanRecover) {
    const SystemResult result = solved("T xor a b; a lambda=1; b prob=0.25;");
    expect_exact(result.probability, 0.75 * failed_by(1) + 0.25 * std::exp(-1));
    EXPECT_EQ(result.mttf.method, Method::none);
    EXPECT_EQ(result.failure_rate.method, Method::none);
}

TEST(Static, FollowsLoopsOfDependencies) {
    const SystemResult result = solved(
        "T and a b; F fdep a b; G fdep b c; H fdep c a; a lambda=1; b lambda=2; c lambda=3;");
    expect_exact(result.mttf, 1.0 / 6.0);
    EXPECT_NEAR(event(result, "c").probability, failed_by(6), 1e-12);
}

TEST(Laws, GiveTheirMeanAndHazard) {
    for (const double shape : {0.3, 1.0, 2.5, 40.0}) {
        const SystemResult result = solved(fmt::format("T or a; a shape={} rate=7;", shape), 6.0);
        expect_exact(result.mttf, 7.0 * std::tgamma(1.0 + 1.0 / shape));
        expect_exact(result.failure_rate, shape / 7.0 * std::pow(6.0 / 7.0, shape - 1.0));
    }
    expect_exact(solved("T or a; a mean=1 stddev=3;").mttf, std::exp(5.5));
    expect_exact(solved("T or a; a shape=2 rate=1;", 9.0).failure_rate, 18.0);
}

TEST(Dynamic, MatchesClosedForms) {
    expect_exact(solved("T wsp a b; a lambda=2; b lambda=3 dorm=.5;").mttf, 0.5 + 2 / 3.5 / 3);
    expect_exact(solved("T csp a b c; a lambda=1e6; b lambda=1; c lambda=1e-6;").mttf, 1e6 + 1);
    expect_exact(solved("T and a b; S seq a b; a lambda=1; b lambda=1;").probability,
                 1 - 2 * std::exp(-1));
    expect_exact(solved("T por a b; a lambda=1; b lambda=2;").probability, failed_by(3) / 3);
    expect_exact(solved("T or a; M mutex a b; a lambda=1; b lambda=2;").probability,
                 failed_by(3) / 3);
    expect_exact(solved("T or a; P pdep=.25 b a; a lambda=0; b lambda=2;").probability,
                 failed_by(2) / 4);
    expect_exact(
        solved("T wsp a U; U or b c; a lambda=1; b lambda=1 dorm=0; c lambda=3 dorm=0;").mttf,
        1.25);
    const SystemResult rare = solved("T pand a b c; a lambda=1e-9; b lambda=1e-9; c lambda=1e-9;");
    EXPECT_NEAR(rare.probability.value * 6e27, 1.0, 1e-6);
    EXPECT_EQ(rare.mttf.value, infinity);
}

TEST(Dynamic, CountsATieAsInOrder) {
    const std::string rest = " a b; F fdep c a b; a lambda=0; b lambda=0; c lambda=1;";
    expect_exact(solved("T pand" + rest).mttf, 1.0);
    EXPECT_EQ(solved("T pand-excl" + rest).probability.value, 0.0);
}

TEST(Dynamic, GivesPosteriorsThatDependOnOrder) {
    const SystemResult result = solved("T or S c; S csp a b; a lambda=1; b lambda=1; c lambda=1;");
    const double spent = 1 - 2 * std::exp(-1);
    const double top = 1 - (1 - spent) * std::exp(-1);
    EXPECT_NEAR(event(result, "b").probability, spent, 1e-8);
    EXPECT_NEAR(event(result, "a").posterior(), (spent + std::exp(-1) * failed_by(1)) / top, 1e-8);
}

TEST(Dynamic, TakesAnyLawAtAPriorityGate) {
    // With one shape, a change of the clock makes both laws exponential, of rates 1 and 1/4.
    expect_exact(solved("T pand a b; a shape=.5 rate=1; b shape=.5 rate=16;", 4.0).probability,
                 failed_by(0.5) - failed_by(2.5) / 5);
    const SystemResult uniform = solved_study(R"(
        gates.T.priority_and = ["a", "b"]
        events.a = { distribution = "uniform", min = 1, max = 3 }
        events.b = { distribution = "uniform", min = 2, max = 4 })",
                                              5.0);
    expect_exact(uniform.probability, 0.875);
}

TEST(Dynamic, SimulatesASpareThatAges) {
    // Two Erlang laws of two phases add up to one of four.
    const SystemResult result = solved("T csp a b; a lambda=1 phases=2; b lambda=1 phases=2;", 3.0);
    const double sound = std::exp(-3) * 13.0;
    expect_simulated(result.probability, 1 - sound);
    expect_simulated(result.mttf, 4.0);
    expect_simulated(result.failure_rate, std::exp(-3) * 4.5 / sound);
}

TEST(Evidence, ConditionsEventsAndGates) {
    const std::string events = "events.a.rate = 0.1\nevents.b.rate = 0.2\n";
    const std::string both = "gates.T.and = ['a', 'b']\n" + events;
    const SystemResult found =
        solved_study(both + "evidence = { a.failed_by = 5, b.sound_at = 5 }", 5.0);
    EXPECT_EQ(found.probability.value, 0.0);
    expect_exact(found.failure_rate, 0.2);
    expect_exact(found.mttf, 10.0);
    expect_exact(solved_study(both + "evidence.T.failed_by = 9", 4.0).probability,
                 failed_by(0.4) * failed_by(0.8) / failed_by(0.9) / failed_by(1.8));
    const auto top = [](double t) { return failed_by(0.1 * t) * failed_by(0.2 * t); };
    expect_simulated(solved_study(both + "evidence.T.sound_at = 4", 9.0).probability,
                     (top(9) - top(4)) / (1 - top(4)));
    expect_exact(solved_study("gates.T.spare = ['a', 'b']\n" + events +
                                  "evidence.a = { sound_at = 2, failed_by = 6 }",
                              6.0)
                     .mttf,
                 12.0 - 4.0 / std::expm1(0.4) + 5.0);
    EXPECT_THROW(solved_study(both + "evidence = { T.failed_by = 1, a.sound_at = 2 }", 3.0),
                 InputError);
}

/// Gates over earlier gates and events, so that much is shared.
std::string random_gates(study::Random& random, std::size_t events, std::size_t gates,
                         const std::vector<std::string>& types) {
    std::string text = fmt::format("toplevel n{};", events + gates - 1);
    for (std::size_t gate = events; gate < events + gates; ++gate) {
        const std::string& type = types[random.below(types.size())];
        const std::size_t count = type == "not" ? 1 : 2 + random.below(3);
        std::vector<std::size_t> inputs = random.permutation(gate);
        if (gate > events && random.below(3) > 0) {
            std::swap(inputs[0], *std::find(inputs.begin(), inputs.end(), gate - 1));
        }
        text += fmt::format("n{} {}", gate, type);
        for (std::size_t i = 0; i < count; ++i) text += fmt::format(" n{}", inputs[i]);
        text += ";";
    }
    return text;
}

bool has_failed(const Tree& tree, NodeId id, unsigned failed_events) {
    const Node& node = tree.nodes[id];
    if (node.kind == Kind::event)
        return (failed_events >> std::stoi(node.name.substr(1)) & 1U) != 0;
    std::size_t count = 0;
    for (const NodeId input : node.inputs) count += has_failed(tree, input, failed_events) ? 1 : 0;
    if (node.kind == Kind::negation) return count == 0;
    if (node.kind == Kind::odd) return count % 2 == 1;
    return count >= (node.kind == Kind::all ? node.inputs.size() : std::max(node.least, 1U));
}

TEST(Properties, StaticTreesMatchTheirTruthTables) {
    constexpr unsigned events = 7;
    study::Random random(1);
    for (int trial = 0; trial < 600; ++trial) {
        std::vector<std::string> types = {"and", "or", "and", "or", "vot2"};
        if (trial % 3 == 0) types.insert(types.end(), {"not", "xor"});
        std::string text = random_gates(random, events, 2 + random.below(11), types);
        for (unsigned e = 0; e < events; ++e) text += fmt::format("n{} prob=0.{};", e, e + 1);
        const Tree tree = galileo(text, 0.0);
        double top = 0.0;
        std::vector<double> with_top(events);
        for (unsigned failed = 0; failed < 1U << events; ++failed) {
            if (!has_failed(tree, tree.top, failed)) continue;
            double p = 1.0;
            for (unsigned e = 0; e < events; ++e) {
                p *= (failed >> e & 1U) != 0 ? 0.1 * (e + 1) : 1.0 - 0.1 * (e + 1);
            }
            top += p;
            for (unsigned e = 0; e < events; ++e) with_top[e] += (failed >> e & 1U) * p;
        }
        const SystemResult result = analyse(tree, {});
        ASSERT_NEAR(result.probability.value, top, 1e-13) << text;
        for (unsigned e = 0; e < events && top > 0.0; ++e) {
            ASSERT_NEAR(event(result, fmt::format("n{}", e)).posterior(), with_top[e] / top, 1e-12)
                << text;
        }
    }
}

TEST(Properties, BoundsHoldTheExactValue) {
    study::Random random(2);
    int open_bounds = 0;
    for (int trial = 0; trial < 12; ++trial) {
        std::string text = "T or";
        for (int gate = 0; gate < 45; ++gate) text += fmt::format(" g{}", gate);
        text += ";";
        for (int gate = 0; gate < 45; ++gate) {
            const std::vector<std::size_t> e = random.permutation(30);
            text +=
                fmt::format("g{} {} e{} e{} {};", gate, gate % 5 == 0 ? "vot2" : "and", e[0], e[1],
                            trial % 2 == 0 && gate % 3 == 0 ? "X" : fmt::format("e{}", e[2]));
        }
        for (int e = 0; e < 30; ++e) text += fmt::format("e{} prob=0.002;", e);
        const Tree tree = galileo(text + "toplevel T; X not Y; Y xor e0 e1;", 0.0);
        const double truth = analyse(tree, {}).probability.value;
        Allowance scant{0, 150'000, 0};
        const Network network(tree, tree.top, 0.0, scant);
        const double low = Timeline(network, Side::lower).at(0.0).back().failed;
        const double high = Timeline(network, Side::upper).at(0.0).back().failed;
        EXPECT_LE(low, truth * (1 + 1e-12));
        EXPECT_GE(high, truth * (1 - 1e-12));
        open_bounds += 0.0 < low && low < high && high < 1.0 ? 1 : 0;
    }
    EXPECT_GT(open_bounds, 5);
}

/// A simulation plays the whole tree, with none of the modules and reductions of the exact path.
TEST(Properties, ChainsAgreeWithSimulation) {
    constexpr std::size_t events = 6;
    study::Random random(3);
    for (int trial = 0; trial < 150; ++trial) {
        std::string text = random_gates(random, events, 2 + random.below(5),
                                        {"and", "or", "or", "vot2", "pand", "por", "wsp", "wsp"});
        for (std::size_t e = 0; e < events; ++e) {
            text += fmt::format("n{} lambda=0.{} dorm=0.{};", e, e + 3, 4 * random.below(3));
        }
        if (trial % 2 == 0) text += fmt::format("F fdep n{} n0 n1;", random.below(events + 2));
        if (trial % 3 == 0) text += "S seq n2 n3;";
        const Tree tree = galileo(text, 1.5);
        const SystemResult exact = analyse(tree, {});
        ASSERT_EQ(exact.diagnosis, Method::exact) << text;
        SimulationPlan plan{1.5, false, {}, 1, 8000};
        for (NodeId id = 0; id < tree.nodes.size(); ++id) {
            if (tree.nodes[id].kind == Kind::event) plan.subjects.push_back(id);
        }
        const Simulated simulated = simulate(tree, plan);
        const double p = exact.probability.value;
        ASSERT_NEAR(simulated.probability.value, p, 0.025) << text;
        for (const Diagnosis& subject : simulated.subjects) {
            const Diagnosis truth = event(exact, subject.name);
            ASSERT_NEAR(subject.probability, truth.probability, 0.025) << subject.name << text;
            if (simulated.failures == 0) continue;
            ASSERT_NEAR(subject.posterior() * simulated.probability.value, truth.posterior() * p,
                        0.025)
                << subject.name << text;
        }
    }
}

TEST(Properties, ACutChainBoundsTheWholeOne) {
    std::string text = "T vot3";
    for (int i = 0; i < 14; ++i) text += fmt::format(" g{}", i);
    text += "; s lambda=0.01 dorm=0.5; t lambda=0.02 dorm=0;";
    for (int i = 0; i < 14; ++i) text += fmt::format("g{0} wsp e{0} s t; e{0} lambda=0.01;", i);
    const Tree tree = galileo(text, 0.1);
    Allowance ample;
    Allowance scant{1000, 0, 0};
    const Network whole(tree, tree.top, 0.1, ample);
    const Network cut(tree, tree.top, 0.1, scant);
    ASSERT_TRUE(whole.is_exact());
    ASSERT_FALSE(cut.is_exact());
    const double truth = Timeline(whole, Side::lower).at(0.1).back().failed;
    EXPECT_LT(Timeline(cut, Side::lower).at(0.1).back().failed, truth);
    EXPECT_GT(Timeline(cut, Side::upper).at(0.1).back().failed, truth);
}

}  // namespace
}  // namespace sparcap::tool::system
