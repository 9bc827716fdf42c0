#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "sparcap/extremes/events.hpp"
#include "sparcap/extremes/gaidai_xing.hpp"

namespace sparcap {
namespace {

using gaidai_xing::Counts;
using Row = std::array<float, 2>;
using Peaks = std::vector<float>;

struct Side {
    std::uint32_t source;
    float limit;
    float reference;
};

constexpr Side sides[] = {{0, 8, 0}, {0, -7, 1}, {1, 5, -3}};

/// The merged maxima of rows without a gap. A plateau peaks at its last sample.
Peaks merged_peaks(const std::vector<Row>& rows) {
    Peaks peaks;
    for (std::size_t i = 1; i + 1 < rows.size(); ++i) {
        Peaks at_once;
        for (const Side& side : sides) {
            const auto lambda = [&](std::size_t row) {
                return (rows[row][side.source] - side.reference) / (side.limit - side.reference);
            };
            std::size_t before = i - 1;
            while (before > 0 && lambda(before) == lambda(i)) --before;
            if (lambda(before) < lambda(i) && lambda(i + 1) < lambda(i))
                at_once.push_back(lambda(i));
        }
        if (!at_once.empty()) peaks.push_back(*std::max_element(at_once.begin(), at_once.end()));
    }
    return peaks;
}

Counts::Level by_definition(const std::vector<Peaks>& stretches, std::size_t k, float lambda) {
    Counts::Level level;
    for (const Peaks& peaks : stretches) {
        for (std::size_t i = k - 1; i < peaks.size(); ++i) {
            const auto exceeds = [=](float peak) { return peak > lambda; };
            if (std::any_of(&peaks[i + 1 - k], &peaks[i], exceeds)) continue;
            ++level.trials;
            level.exceedances += exceeds(peaks[i]) ? 1 : 0;
        }
    }
    return level;
}

TEST(GaidaiXing, StreamingCountsEqualTheDefinition) {
    EXPECT_TRUE(rc::check([] {
        const std::uint32_t orders[] = {1, 2, *rc::gen::inRange(3U, 12U)};
        gaidai_xing::Face faces[3];
        for (int i = 0; i < 3; ++i) {
            RC_ASSERT(faces[i].init(sides[i].source, sides[i].limit, sides[i].reference) ==
                      Status::ok);
        }
        gaidai_xing::Counter counter;
        RC_ASSERT(counter.init(faces, 3, orders, 3) == Status::ok);

        // Each stretch has its own tables, and a NaN ends it.
        std::vector<Counts> totals(3);
        std::vector<Peaks> stretches;
        std::size_t steps = 0;
        for (int left = *rc::gen::inRange(1, 4); left > 0; --left) {
            const auto codes = *rc::gen::container<std::vector<int>>(
                rc::gen::resize(100, rc::gen::inRange(0, 19 * 19)));
            std::vector<Row> rows;
            std::vector<Counts> counts(3);
            for (const int code : codes) {
                const std::div_t digits = std::div(code, 19);
                rows.push_back(
                    {static_cast<float>(digits.quot - 9), static_cast<float>(digits.rem - 9)});
                counter.push(rows.back().data(), counts.data());
            }
            counter.push(Row{0, NAN}.data(), counts.data());
            for (int i = 0; i < 3; ++i) totals[i].add(counts[i]);
            stretches.push_back(merged_peaks(rows));
            steps += rows.size();
        }

        for (int i = 0; i < 3; ++i) {
            RC_ASSERT(totals[i].steps() == steps);
            RC_ASSERT(totals[i].peaks() == by_definition(stretches, 1, 0).trials);
            Counts::Level level;
            for (std::uint32_t index = 0; index <= gaidai_xing::levels; ++index) {
                level = totals[i].next(level, index);
                const Counts::Level expected = by_definition(
                    stretches, orders[i], static_cast<float>(index) / gaidai_xing::levels);
                RC_ASSERT(level.exceedances == expected.exceedances &&
                          level.trials == expected.trials);
            }
        }
    }));
}

TEST(EventHistory, ItsCellsHoldEveryEventInOrder) {
    EXPECT_TRUE(rc::check([] {
        const int scale = *rc::gen::resize(100, rc::gen::inRange(-100, 100));
        const int spread = *rc::gen::inRange(1, 12);
        const auto mean = static_cast<float>(*rc::gen::element(0, 30000, -1000));
        std::vector<float> values;
        EventHistory history;
        for (const int code : *rc::gen::scale(3, rc::gen::arbitrary<std::vector<std::int16_t>>())) {
            values.push_back(
                std::ldexp(mean + static_cast<float>(code % 300), scale + code % spread));
            history.add({values.back(), 0});
        }
        std::sort(values.begin(), values.end(), std::greater<>());
        std::size_t next = 0;
        for (std::uint32_t i = 0; i < history.cells(); ++i) {
            const EventHistory::Cell cell = history.cell(i);
            for (std::uint32_t n = 0; n < cell.count; ++n, ++next) {
                RC_ASSERT(cell.low <= values.at(next) && values.at(next) <= cell.high);
            }
        }
        RC_ASSERT(next == values.size() && next == history.count());
    }));
}

}  // namespace
}  // namespace sparcap
