#pragma once
#include <fmt/core.h>

#include <cmath>

#include "support/made_up_record.hpp"
#include "support/run_tool.hpp"

namespace sparcap::test {

using nlohmann::json;
using testing::HasSubstr;

/// The made-up rows at 4 Hz, from `first` up to `last`, with the time of row 0 at `origin_s`.
inline std::string made_up_csv(std::uint32_t first, std::uint32_t last, double origin_s = 0) {
    std::string text = "Time,wind,a,b\n";
    for (std::uint32_t n = first; n < last; ++n) {
        const std::array<float, 3> row = made_up_row(n);
        text += fmt::format("{},{},{},{}\n", origin_s + n / 4.0, double{row[0]}, double{row[1]},
                            double{row[2]});
    }
    return text;
}

inline json named(const json& items, const std::string& name) {
    for (const json& item : items) {
        if (item["name"] == name) return item;
    }
    throw std::runtime_error("nothing is named " + name);
}

inline double del_of(const json& result, const std::string& channel, std::size_t slope = 0) {
    return named(result["channels"], channel)["del"].at(slope)["value"];
}

inline double number_of(const json& result, const std::string& channel, const std::string& key) {
    return named(result["channels"], channel).at(key);
}

class MonitorFiles : public testing::Test {
protected:
    std::string config(const std::string& text, double rate = 4) {
        return scratch.write(fmt::format("config{}.toml", ++files_),
                             fmt::format("sample_rate = {}\n{}", rate, text));
    }
    std::string csv(const std::string& text) {
        return scratch.write(fmt::format("loads{}.csv", ++files_), text);
    }

    const Scratch scratch;
    const std::string stored = SPARCAP_SOURCE_DIR "/tests/stored/v1/";

private:
    int files_ = 0;
};

}  // namespace sparcap::test
