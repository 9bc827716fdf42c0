#include <fmt/core.h>

#include <set>
#include <sstream>

#include "samples.hpp"
#include "support/run_tool.hpp"
#include "train/model_file.hpp"

namespace sparcap::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using Arguments = std::vector<std::string>;
using Rows = std::vector<std::vector<double>>;

/// Columns a, b, c and y, in units of very different size. The noise is nearly normal.
std::string smooth_table(std::size_t rows, double noise, std::uint64_t seed = 1) {
    tool::Sample sample = smooth_sample(rows, 0.0, 1, seed);
    tool::Draws draws(~seed);
    std::string text = "a,b,c,y\n";
    for (std::size_t i = 0; i < rows; ++i) {
        for (int term = 0; term < 4; ++term) sample.y(0, i) += noise * (draws.uniform() - 0.5);
        text += fmt::format("{},{},{},{}\n", 1e9 * sample.x(0, i), 1e-9 * sample.x(1, i),
                            100 + sample.x(2, i), 500 + 10 * sample.y(0, i));
    }
    return text;
}

/// A load that follows a random force 0.2 s late.
std::string delayed_series(std::uint64_t seed, double step_s = 0.1) {
    tool::Draws draws(seed);
    std::vector<double> force(2);
    std::string text = "Time,force,load\n(s),(kN),(kN-m)\n";
    for (std::size_t i = 0; i < 400; ++i) {
        force.push_back(0.7 * force.back() + draws.uniform() - 0.5);
        text += fmt::format("{:.2f},{},{}\n", static_cast<double>(i) * step_s, force.back(),
                            50 * force[i]);
    }
    return text;
}

Rows rows_of(const std::string& csv) {
    Rows rows;
    std::istringstream lines(csv.substr(csv.find('\n') + 1));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(stod(cell));
    }
    return rows;
}

class Train : public testing::Test {
protected:
    Arguments command(const std::string& table, const Arguments& more) const {
        Arguments arguments{"train", scratch.write("data.csv", table), "--out", model};
        arguments.insert(arguments.end(), more.begin(), more.end());
        return arguments;
    }

    nlohmann::json train_y(const std::string& table, Arguments more) const {
        more.insert(more.end(), {"--output", "y", "--folds", "3"});
        return json_of(command(table, more));
    }

    Outcome predict(const std::string& table) const {
        return run_tool({"predict", model, scratch.write("new.csv", table)});
    }

    Scratch scratch;
    std::string model = scratch.path("model");
};

TEST_F(Train, AutoComparesEveryFamilyWhateverTheThreads) {
    const std::string table = smooth_table(60, 0.05);
    const Arguments quick{"--hidden", "8", "--layers", "1", "--inducing", "16", "--trees", "50"};
    std::vector<std::string> files;
    for (const char* threads : {"1", "3"}) {
        Arguments flags = quick;
        flags.insert(flags.end(), {"--threads", threads});
        const nlohmann::json output = train_y(table, flags)["outputs"][0];
        EXPECT_GT(output["r2"], 0.99);
        std::set<std::string> families;
        for (const auto& candidate : output["candidates"]) families.insert(candidate["model"]);
        EXPECT_EQ(families.size(), 6U);
        files.push_back(contents_of(model));
    }
    EXPECT_TRUE(files[0] == files[1]);

    const std::string fresh = smooth_table(100, 0.0, 2);
    const Rows truth = rows_of(fresh);
    const Rows predicted = rows_of(predict(fresh).out);
    ASSERT_EQ(predicted.size(), 100U);
    double squares = 0.0;
    for (std::size_t i = 0; i < 100; ++i) squares += std::pow(predicted[i][0] - truth[i][3], 2);
    EXPECT_LT(std::sqrt(squares / 100), 0.6);
}

TEST_F(Train, IntervalsCoverNewObservations) {
    train_y(smooth_table(800, 0.3), {"--model", "sgpr", "--inducing", "16"});
    const std::string fresh = smooth_table(1000, 0.3, 2);
    const std::string csv = predict(fresh).out;
    EXPECT_THAT(csv, testing::StartsWith("y,y_sd,in_domain\n"));
    const Rows truth = rows_of(fresh);
    const Rows predicted = rows_of(csv);
    int covered = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) {
        covered += std::abs(predicted[i][0] - truth[i][3]) < 1.96 * predicted[i][1] ? 1 : 0;
    }
    EXPECT_NEAR(covered, 950, 30);
}

TEST_F(Train, ExtremeWeightsHelpTheTopTenth) {
    std::string table = "x,y\n";  // A straight line cannot follow its tail.
    for (int x = 0; x < 200; ++x) table += fmt::format("{},{}\n", x, 1000 + std::exp(x / 60.0));
    const auto top_error = [&](const char* alpha, const char* form) -> double {
        return train_y(table, {"--model", "poly", "--degree", "1", "--alpha", alpha, "--weights",
                               form})["outputs"][0]["rmse_top10"];
    };
    const double plain = top_error("0", "centred");
    EXPECT_LT(top_error("5", "centred"), 0.95 * plain);
    EXPECT_LT(top_error("5", "upper"), 0.95 * plain);
    // The outputs are far from zero, so raw weights are nearly equal.
    EXPECT_NEAR(top_error("5", "raw"), plain, 0.05 * plain);
}

TEST_F(Train, EveryFamilyTakesOrdinaryTrouble) {
    std::string table = "id,x,same,y,flat\n";
    for (int copy = 0; copy < 3; ++copy) {
        for (int x = 0; x < 8; ++x) table += fmt::format("run,{},4,{},7.5\n", x, x * x);
    }
    table += "run,,4,1,7.5\n";
    for (const char* kind : {"sgpr", "gp", "mlp", "poly", "trees", "svr"}) {
        const Outcome outcome =
            run_tool(command(table, {"--output", "y", "--output", "flat", "--model", kind,
                                     "--folds", "2", "--effort", "0.01"}));
        EXPECT_THAT(outcome.err,
                    AllOf(HasSubstr("'same' is constant"), HasSubstr("skipped 1 of 25"),
                          HasSubstr("'flat' is constant"), HasSubstr("'id' is not an")));
        const Rows rows = rows_of(predict("same,x\n4,5\n9,5\n").out);
        ASSERT_EQ(rows.size(), 2U) << kind;
        EXPECT_NEAR(rows[0][0], 25.0, 2.0) << kind;
        EXPECT_EQ(rows[0].end()[-2], 7.5) << kind;
        EXPECT_EQ(rows[1][0], rows[0][0]) << kind;
    }
}

TEST_F(Train, TwoRowsAndOnlyConstantInputsAreEnough) {
    for (const char* table : {"x,y\n1,2\n2,4\n", "x,y\n1,2\n1,4\n1,3\n"}) {
        train_y(table, {"--effort", "0.2"});
        EXPECT_NEAR(rows_of(predict("x\n1.5\n").out).at(0).at(0), 3.0, 1.01);
    }
}

TEST_F(Train, PureNoiseIsPredictedByItsMean) {
    tool::Draws draws(1);
    std::string table = "a,b,c,d,e,f,g,h,y\n";
    for (int cell = 1; cell <= 9 * 40; ++cell) {
        table += fmt::format("{}{}", draws.uniform(), cell % 9 == 0 ? '\n' : ',');
    }
    const auto output = train_y(table, {"--model", "poly", "--degree", "1"})["outputs"][0];
    EXPECT_NEAR(output["r2"], 0.0, 0.15);
    EXPECT_NEAR(rows_of(predict("a,b,c,d,e,f,g,h\n0,1,0,1,0,1,0,1\n").out).at(0).at(0), 0.5, 0.15);
}

TEST_F(Train, AJointModelSharesOnePart) {
    const auto result = train_y(smooth_table(60, 0.05),
                                {"--output", "c", "--model", "sgpr", "--joint", "--inducing", "8"});
    EXPECT_EQ(result["outputs"].size(), 2U);
    const tool::ModelFile file = tool::ModelFile::load(model);
    EXPECT_EQ(file.parts().size(), 1U);
    const auto description = nlohmann::json::parse(tool::model_json(file).text());
    EXPECT_EQ(description["outputs"][1]["parts"][0], "rbf kernel on 8 points");
    EXPECT_EQ(description["outputs"][1]["model"], "sgpr");
    EXPECT_EQ(description["flash_bytes"], contents_of(model).size());
}

TEST_F(Train, KeepsToABudgetOrSaysWhatWouldWork) {
    const std::string table = smooth_table(60, 0.05);
    const auto fitted = train_y(table, {"--target", "cortex-m4f", "--max-flash", "1200",
                                        "--max-instructions", "1500", "--effort", "0.1"});
    EXPECT_LE(contents_of(model).size(), 1200U);
    EXPECT_LE(fitted["instructions"], 1500);

    for (const char* kind : {"auto", "sgpr", "trees"}) {
        const std::string refusal =
            refusal_of(command(table, {"--output", "y", "--model", kind, "--max-flash", "100"}));
        std::istringstream advice(refusal.substr(refusal.find("--max-flash")));
        Arguments flags{std::istream_iterator<std::string>(advice), {}};
        ASSERT_EQ(flags.size(), 6U) << refusal;
        flags.insert(flags.end(), {"--model", kind});
        EXPECT_LE(train_y(table, flags)["flash_bytes"], std::stoi(flags[1]));
    }
}

TEST_F(Train, RefusesBadInputAndWritesNothing) {
    const std::string table = smooth_table(20, 0.0);
    const auto refusal = [&](const std::string& text, Arguments flags) {
        flags.insert(flags.end(), {"--output", "y"});
        return refusal_of(command(text, flags));
    };
    EXPECT_THAT(refusal("wind,y\n1,2\n", {"--input", "wnd"}), HasSubstr("did you mean 'wind'"));
    EXPECT_THAT(refusal("x,y\n1,2\n2,3\nlow,4\n5,6\n", {}),
                AllOf(HasSubstr("low"), HasSubstr("4")));
    EXPECT_THAT(refusal("x,y\n1,2\n2,\n", {}), HasSubstr("at least 2 complete rows"));
    EXPECT_THAT(refusal("y\n1\n2\n", {}), HasSubstr("no column of numbers is left"));
    EXPECT_THAT(refusal(table, {"--input", "y"}), HasSubstr("named twice"));
    EXPECT_THAT(refusal(table, {"--memory", "1"}), HasSubstr("--rate"));
    EXPECT_THAT(refusal(table, {"--model", "mlp", "--inducing", "8"}), HasSubstr("--model sgpr"));
    EXPECT_THAT(refusal(table, {"--hidden", "20"}), HasSubstr("such as 24"));
    EXPECT_THAT(refusal(table, {"--joint"}), HasSubstr("needs --model sgpr"));
    EXPECT_FALSE(std::filesystem::exists(model));
}

TEST_F(Train, PredictKeepsEveryRowAndFlagsTheDoubtful) {
    train_y("x,z,y\n0,1,1\n1,0,3\n2,1,5\n3,5,7\n4,2,9\n", {"--model", "poly", "--degree", "1"});
    const Outcome outcome = predict("other,Z,x\n7,1,2\n7,1,\n7,1,10\n");
    const Rows rows = rows_of(outcome.out);
    ASSERT_EQ(rows.size(), 3U);
    EXPECT_NEAR(rows[0][0], 5.0, 1e-3);
    EXPECT_TRUE(std::isnan(rows[1][0]));
    EXPECT_NEAR(rows[2][0], 21.0, 1e-2);
    EXPECT_EQ(rows[0][1] + 2 * rows[1][1] + 4 * rows[2][1], 1.0);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("1 of 3 rows have a missing"), HasSubstr("outside")));
    EXPECT_THAT(predict("x\n1\n").err, HasSubstr("'z'"));

    const std::string bytes = contents_of(model);
    const std::string data = scratch.path("data.csv");
    EXPECT_THAT(refusal_of({"predict", data, data}), HasSubstr("not a model file"));
    EXPECT_THAT(refusal_of({"predict", scratch.write("cut", bytes.substr(0, 99)), data}),
                HasSubstr("truncated"));
}

TEST_F(Train, MemoryRecoversADelayAndIsJudgedByDel) {
    const std::string second = scratch.write("second.csv", delayed_series(2));
    const Arguments flags{second, "--output", "load", "--model", "poly"};
    const auto without = json_of(command(delayed_series(1), flags));
    EXPECT_EQ(without["inputs"], nlohmann::json({"force"}));
    EXPECT_LT(without["outputs"][0]["worst_del_error"], -0.3);

    Arguments with_memory = flags;
    with_memory.insert(with_memory.end(), {"--memory", "5"});
    const auto with = json_of(command(delayed_series(1), with_memory));
    EXPECT_EQ(with["validation"], "2 folds of whole files");
    EXPECT_NEAR(with["rate_hz"], 10.0, 1e-6);
    EXPECT_LT(with["outputs"][0]["del_error"], 0.01);

    const std::string third = delayed_series(3);
    const Rows in_kn = rows_of(predict(third).out);
    ASSERT_EQ(in_kn.size(), 400U);
    EXPECT_NEAR(in_kn.back()[0], rows_of(third.substr(third.find('\n') + 1)).back()[2], 0.1);
    EXPECT_THAT(predict(delayed_series(3, 0.05)).err,
                AllOf(HasSubstr("20 Hz"), HasSubstr("10 Hz")));

    const auto in_unit = [&](const char* unit) {
        return predict(std::string(third).replace(third.find("(kN)"), 4, unit));
    };
    EXPECT_THAT(in_unit("(rpm)").err, HasSubstr("does not convert"));
    EXPECT_NEAR(rows_of(in_unit("(MN)").out).at(399)[0] / 1000, in_kn.back()[0], 0.1);
}

TEST_F(Train, OneSeriesIsHeldOutInBlocks) {
    const Outcome outcome =
        run_tool(command(delayed_series(1), {"--output", "load", "--memory", "5", "--model", "sgpr",
                                             "--inducing", "8"}));
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("5 blocks of time"), HasSubstr("on a trend"),
                                   HasSubstr("worst DEL")));
}

}  // namespace
}  // namespace sparcap::test
