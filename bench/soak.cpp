// Takes one channel through 25 years at 100 Hz, 8e10 samples; or 1e9 with --quick.
// The load repeats, so each period after the first adds the same cycles, and a plain counter gives
// the true answer from two and three periods. Exits with 1 if the library's differs.
#include <algorithm>
#include <ctime>

#include "../tests/support/plain_rainflow.hpp"
#include "reference_loads.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace {

using namespace sparcap;

constexpr double mpa_per_unit = 0.001;

test::CycleCounts true_counts(const std::vector<float>& period, std::uint64_t periods) {
    std::vector<float> record = period;
    record.insert(record.end(), period.begin(), period.end());
    test::CycleCounts two = test::plain_rainflow(record);
    record.insert(record.end(), period.begin(), period.end());
    test::CycleCounts counts = test::plain_rainflow(record);
    for (auto& [range, count] : counts) {
        count += (count - two[range]) * static_cast<double>(periods - 3);
    }
    return counts;
}

bool check(const char* name, double found, double truth, double tolerance) {
    const double error = std::fabs(found - truth) / truth;
    std::printf("%-10s %20.14g %20.14g %10.1e %10.1e\n", name, found, truth, error, tolerance);
    return error <= tolerance;
}

}  // namespace

int main(int argc, char** argv) try {
    const bool quick = std::count(argv + 1, argv + argc, std::string("--quick")) > 0;
    const std::vector<float> period = bench::reference_loads()[example::column_of("TwrBsMyt")];
    const std::uint64_t periods = (quick ? 1'000'000'000 : 80'000'000'000) / period.size() + 1;

    DamageModel model;
    model.mpa_per_unit = mpa_per_unit;
    FatigueSettings settings;
    settings.slopes[0] = 4;
    settings.slopes[1] = 10;
    settings.damage = &model;
    Fatigue<1024> counter;
    if (dnv_curve("dnv-d-air", model.curve) != Status::ok || counter.init(settings) != Status::ok) {
        throw std::logic_error("bad settings");
    }
    const std::clock_t start = std::clock();
    for (std::uint64_t i = 0; i < periods; ++i) counter.push(period.data(), period.size());
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;

    const test::CycleCounts truth = true_counts(period, periods);
    const auto samples = static_cast<double>(periods * period.size());
    std::printf("%.1f CPU seconds, %.3f ns a sample\n", seconds, 1e9 * seconds / samples);
    std::printf("%-10s %20s %20s %10s %10s\n", "", "counted", "true", "error", "target");
    bool right = check("samples", static_cast<double>(counter.samples()), samples, 0);
    right &= check("cycles", counter.cycles(), test::cycles_in(truth), 0);
    right &= check("DEL m=4", counter.del(0, 1), test::del_of(truth, 4), 1e-6);
    right &= check("DEL m=10", counter.del(1, 1), test::del_of(truth, 10), 1e-6);
    right &= check("damage", counter.damage(), test::class_d_damage(truth, mpa_per_unit), 1e-6);
    return right ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
