// The block path against a tight scalar loop, on the reference monitor's 14 channels.
// Takes --quick and Google Benchmark's flags. A full run exits with 1 if it misses a target.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <stdexcept>

#include "interleaved.hpp"
#include "reference_loads.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace {

using sparcap::bench::Signals;

constexpr std::uint32_t residue = 16384;
constexpr double mpa_per_unit = 0.005;  // Puts cycles on both slopes of the curve.

struct Answer {
    double del = 0.0;
    double damage = 0.0;
};

/// The baseline: turning points and the four-point rule in one pass, with no screening, no
/// spectrum and no check of the stack's size.
template <typename Add>
void count_plainly(const std::vector<float>& samples, Add add) {
    static float stack[residue];
    float* top = stack;
    *top = samples[0];
    const auto turn = [&](float point) {
        for (; top >= stack + 2; top -= 2) {
            const float inner = std::fabs(top[0] - top[-1]);
            if (inner > std::fabs(top[-1] - top[-2]) || inner > std::fabs(point - top[0])) break;
            add(inner, 1.0);
        }
        *++top = point;
    };
    float last = samples[0];
    bool rising = samples[1] > last;
    for (const float sample : samples) {
        if (rising ? sample < last : sample > last) {
            turn(last);
            rising = !rising;
        }
        last = sample;
    }
    turn(last);
    for (; top > stack; --top) add(std::fabs(top[0] - top[-1]), 0.5);
}

Answer plain_m4(const std::vector<float>& samples) {
    double sum = 0.0;
    count_plainly(samples, [&](double range, double count) {
        const double square = range * range;
        sum += count * square * square;
    });
    return {std::pow(sum, 0.25), 0.0};
}

Answer plain_m10_and_curve(const std::vector<float>& samples) {
    const double knee = std::cbrt(std::pow(10.0, 12.164 - 7)) / mpa_per_unit;
    double sum = 0.0;
    double above = 0.0;
    double below = 0.0;
    count_plainly(samples, [&](double range, double count) {
        const double cube = range * range * range;
        const double fifth = cube * range * range;
        sum += count * fifth * fifth;
        above += range >= knee ? count * cube : 0.0;
        below += range >= knee ? 0.0 : count * fifth;
    });
    return {std::pow(sum, 0.1), above * std::pow(mpa_per_unit, 3) / std::pow(10.0, 12.164) +
                                    below * std::pow(mpa_per_unit, 5) / std::pow(10.0, 15.606)};
}

Answer with_library(const std::vector<float>& samples, float m, bool curve, std::size_t block) {
    static sparcap::Fatigue<residue> counter;
    static const sparcap::DamageModel model = [] {
        sparcap::DamageModel made;
        made.mpa_per_unit = mpa_per_unit;
        static_cast<void>(sparcap::dnv_curve("dnv-d-air", made.curve));  // init() checks it.
        return made;
    }();
    sparcap::FatigueSettings settings;
    settings.slopes[0] = m;
    settings.damage = curve ? &model : nullptr;
    if (counter.init(settings) != sparcap::Status::ok) throw std::logic_error("bad settings");
    if (block == 1) {
        for (const float sample : samples) counter.push(sample);
    } else {
        for (std::size_t i = 0; i < samples.size(); i += block) {
            counter.push(&samples[i], std::min(block, samples.size() - i));
        }
    }
    return {counter.del(0, 1.0), curve ? counter.damage() : 0.0};
}

/// The limit that memory sets: one pass over the samples, with next to no work.
Answer only_read(const std::vector<float>& samples) {
    std::uint32_t bits = 0;
    for (const float& sample : samples) {
        std::uint32_t word = 0;
        std::memcpy(&word, &sample, sizeof word);
        bits ^= word;
    }
    return {static_cast<double>(bits), 0.0};
}

using Counter = Answer (*)(const std::vector<float>&);

struct Contest {
    std::string name;
    double target;
    Counter plain, blocks, one_by_one;
};

const Contest contests[] = {
    {"m4", 6.0, plain_m4, [](const auto& x) { return with_library(x, 4, false, 4096); },
     [](const auto& x) { return with_library(x, 4, false, 1); }},
    {"m10_curve", 4.0, plain_m10_and_curve,
     [](const auto& x) { return with_library(x, 10, true, 4096); },
     [](const auto& x) { return with_library(x, 10, true, 1); }}};

bool agree(const Contest& contest, const Signals& signals) {
    return std::all_of(signals.begin(), signals.end(), [&](const std::vector<float>& samples) {
        const Answer plain = contest.plain(samples);
        const Answer ours = contest.blocks(samples);
        return std::fabs(ours.del - plain.del) <= 1e-6 * plain.del &&
               std::fabs(ours.damage - plain.damage) <= 1e-6 * plain.damage;
    });
}

void time_counter(benchmark::State& state, Counter count, const Signals* signals) {
    while (state.KeepRunning()) {
        for (const std::vector<float>& samples : *signals) benchmark::DoNotOptimize(count(samples));
    }
}

/// Keeps each benchmark's best repetition, which other work on the machine disturbed least.
class BestTimes : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) continue;
            double& best = ns[run.run_name.function_name];
            if (best == 0.0 || run.GetAdjustedCPUTime() < best) best = run.GetAdjustedCPUTime();
        }
    }

    std::map<std::string, double> ns;
};

}  // namespace

int main(int argc, char** argv) try {
    const bool quick = std::count(argv + 1, argv + argc, std::string("--quick")) > 0;
    sparcap::bench::initialise_interleaved(argc, argv);
    const Signals signals = sparcap::bench::reference_loads();
    for (const Contest& contest : contests) {
        if (!agree(contest, signals)) throw std::logic_error("the baseline gives another answer");
        for (const auto& [way, count] : {std::pair{"/plain", contest.plain},
                                         {"/blocks", contest.blocks},
                                         {"/one_by_one", contest.one_by_one}}) {
            benchmark::RegisterBenchmark((contest.name + way).c_str(), time_counter, count,
                                         &signals)
                ->MinTime(0.01)
                ->Repetitions(quick ? 3 : 100);
        }
    }
    benchmark::RegisterBenchmark("read", time_counter, only_read, &signals)
        ->MinTime(0.01)
        ->Repetitions(quick ? 3 : 100);
    BestTimes best;
    benchmark::RunSpecifiedBenchmarks(&best);

    std::printf("%-12s %11s %11s %11s %7s %7s\n", "ns a sample", "plain loop", "one by one",
                "blocks", "ratio", "target");
    const auto samples = static_cast<double>(signals.size() * signals[0].size());
    bool met = true;
    for (const Contest& contest : contests) {
        const auto time = [&](const char* way) { return best.ns[contest.name + way] / samples; };
        const double ratio = time("/plain") / time("/blocks");
        met = met && ratio >= contest.target;
        std::printf("%-12s %11.3f %11.3f %11.3f %6.1fx %6.1fx\n", contest.name.c_str(),
                    time("/plain"), time("/one_by_one"), time("/blocks"), ratio, contest.target);
    }
    std::printf("Only reading the samples takes %.3f ns each.\n", best.ns["read"] / samples);
    return met || quick ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
