// Prediction on the desk. An 8-32-32-1 network runs beside fixed-size Eigen, which is compiled
// with the same vector instructions as the library uses. bench/surrogates.py sets the sparse
// Gaussian process beside scikit-learn. No time depends on the weights, so they are random.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "interleaved.hpp"
#include "train/gp_evidence.hpp"
#include "train/network.hpp"

namespace sparcap::tool {
namespace {

constexpr int inputs = 8;
constexpr int neurons = 32;
constexpr std::size_t rows = 1024;

Sample random_sample() {
    Draws draws(1);
    Sample sample{{inputs, rows}, {1, rows}, std::vector(rows, 1.0)};
    for (double& x : sample.x.values) x = 2.0 * draws.uniform() - 1.0;
    for (std::size_t i = 0; i < rows; ++i) sample.y(0, i) = std::sin(sample.x(0, i));
    return sample;
}

ModelFile file_of(const Fit& fit) {
    ModelContents contents;
    contents.inputs.resize(inputs);
    contents.outputs.push_back({"y", "", fit.biases[0], 1.0, 1.0});
    contents.parts = fit.parts;
    return {write_model(contents), "the benchmark's model"};
}

ModelFile sparse_process(const Sample& sample, std::size_t points) {
    GpParameters parameters{PartKind::squared_exponential, inputs, std::vector(inputs + 2, -1.0)};
    parameters.values.insert(parameters.values.end(), sample.x.column(0), sample.x.column(points));
    return file_of({{sparse_bound(parameters, sample).posterior.to_part(true)}, {0.0}});
}

/// The network as one would write it with Eigen, without scaling or a check of the domain.
class EigenNetwork {
public:
    explicit EigenNetwork(const std::vector<double>& parameters) {
        const double* next = parameters.data();
        const auto fill = [&](auto&... layers) {
            ((std::generate_n(layers.data(), layers.size(),
                              [&] { return static_cast<float>(*next++); })),
             ...);
        };
        fill(first_, first_bias_, second_, second_bias_, last_);
        last_bias_ = static_cast<float>(*next);
    }

    float with_tanh(const float* row) const {
        return predict(row, [](Layer& x) { x = x.array().tanh(); });
    }

    /// The library's own stand-in for tanh, which is cheaper.
    float with_same_activation(const float* row) const {
        return predict(row, [](Layer& x) {
            const Eigen::Array<float, neurons, 1> c = x.array().min(3.0F).max(-3.0F);
            x = c * (c.square() + 27.0F) / (c.square() * 9.0F + 27.0F);
        });
    }

private:
    using Layer = Eigen::Matrix<float, neurons, 1>;

    template <typename Activate>
    float predict(const float* row, Activate activate) const {
        Layer one = first_bias_;
        one.noalias() += first_ * Eigen::Map<const Eigen::Matrix<float, inputs, 1>>(row);
        activate(one);
        Layer two = second_bias_;
        two.noalias() += second_ * one;
        activate(two);
        return last_.dot(two) + last_bias_;
    }

    Eigen::Matrix<float, neurons, inputs> first_;
    Eigen::Matrix<float, neurons, neurons> second_;
    Layer first_bias_, second_bias_, last_;
    float last_bias_;
};

/// As many multiplications and additions as the network's weights need for all rows, and no loads.
void only_multiply_and_add() {
    using Vector = Eigen::Array<float, 8, 1>;
    constexpr std::size_t weights = std::size_t{inputs + neurons + 1} * neurons;
    constexpr std::size_t chains = 13;  // Enough to hide the latency, and few enough for registers.
    Vector sums[chains];
    for (Vector& sum : sums) sum.setZero();
    benchmark::DoNotOptimize(sums);
    for (std::size_t i = 0; i < rows * weights / (8 * chains); ++i) {
        for (Vector& sum : sums) sum = sum * 0.75F + 1.0F;
    }
    benchmark::DoNotOptimize(sums);
}

/// Keeps each benchmark's least CPU time for a row, in nanoseconds, and prints nothing.
class LeastTimes : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) continue;
            double& least = ns.try_emplace(run.run_name.function_name, HUGE_VAL).first->second;
            least = std::min(least, run.GetAdjustedCPUTime() / rows);
        }
    }

    std::map<std::string, double> ns;
};

class Benchmarks {
public:
    Benchmarks(const Sample& sample, bool quick)
        : x_(sample.x.values.begin(), sample.x.values.end()), quick_(quick) {}

    /// `predict` takes one row and returns its mean.
    template <typename Predict>
    void add_rows(const char* name, Predict predict) {
        add(name, [this, predict]() mutable {
            for (std::size_t i = 0; i < rows; ++i) means_[i] = predict(&x_[i * inputs]);
        });
    }

    void add_batch(const char* name, const ModelFile& file, bool with_sd) {
        std::vector<float> workspace(file.model().batch_workspace_bytes() / 4);
        add(name, [this, file, with_sd, workspace]() mutable {
            file.model().predict_rows(x_.data(), rows, means_.data(),
                                      with_sd ? sds_.data() : nullptr, nullptr, nullptr,
                                      workspace.data());
        });
    }

    /// The largest difference between the library and the baseline that should equal it.
    float difference(const ModelFile& file, const EigenNetwork& eigen) const {
        const std::vector<float> means = file.predict(x_).means;
        float most = 0.0F;
        for (std::size_t i = 0; i < rows; ++i) {
            most = std::max(most, std::abs(means[i] - eigen.with_same_activation(&x_[i * inputs])));
        }
        return most;
    }

    template <typename Pass>
    void add(const char* name, Pass pass) {
        // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it.
        benchmark::RegisterBenchmark(name,
                                     [pass](benchmark::State& state) mutable {
                                         while (state.KeepRunning()) {
                                             pass();
                                             benchmark::ClobberMemory();
                                         }
                                         state.counters["rows"] = rows;
                                     })
            ->MinTime(0.01)
            ->Repetitions(quick_ ? 3 : 100);
    }

private:
    std::vector<float> x_;
    std::vector<float> means_ = std::vector<float>(rows);
    std::vector<float> sds_ = std::vector<float>(rows);
    bool quick_;
};

void print_results(const std::map<std::string, double>& ns) {
    for (const auto& [name, time] : ns) fmt::print("{:24}{:9.1f} ns a row\n", name, time);
    const auto compare = [&](const char* work, const char* ours, double target) {
        if (ns.count(ours) + ns.count("eigen_tanh") + ns.count("eigen_same_activation") < 3) return;
        fmt::print(
            "8-32-32-1 MLP, {}: {:.2f}x Eigen with tanh (target {}x); {:.2f}x Eigen with the "
            "library's activation\n",
            work, ns.at("eigen_tanh") / ns.at(ours), target,
            ns.at("eigen_same_activation") / ns.at(ours));
    };
    compare("one row", "mlp_row", 1.0);
    compare("batches", "mlp_batch", 2.5);
    if (ns.count("mlp_batch") + ns.count("multiply_add_limit") < 2) return;
    fmt::print("Batches reach {:.0f} % of the limit for multiplying and adding\n",
               100.0 * ns.at("multiply_add_limit") / ns.at("mlp_batch"));
}

int run(bool quick) {
    const Sample sample = random_sample();
    const Recipe recipe{Family::mlp, neurons, 2};
    const Network network(recipe, sample);
    Draws draws(2);
    const std::vector<double> parameters = network.random_parameters(draws);
    const ModelFile mlp = file_of(network.to_fit(parameters));
    const EigenNetwork eigen(parameters);

    Benchmarks benchmarks(sample, quick);
    if (!(benchmarks.difference(mlp, eigen) < 1e-5F)) {
        fmt::print(stderr, "the library and Eigen compute different networks\n");
        return 1;
    }
    benchmarks.add_rows("eigen_tanh", [&](const float* row) { return eigen.with_tanh(row); });
    benchmarks.add_rows("eigen_same_activation",
                        [&](const float* row) { return eigen.with_same_activation(row); });
    std::vector<float> workspace(mlp.model().workspace_bytes() / 4);
    benchmarks.add_rows("mlp_row", [&](const float* row) {
        float mean = 0.0F;
        mlp.model().predict(row, &mean, nullptr, nullptr, workspace.data());
        return mean;
    });
    benchmarks.add_batch("mlp_batch", mlp, false);
    benchmarks.add("multiply_add_limit", only_multiply_and_add);
    const ModelFile sgpr = sparse_process(sample, 64);
    benchmarks.add_batch("sgpr64_batch", sgpr, false);
    benchmarks.add_batch("sgpr64_batch_with_sd", sgpr, true);

    LeastTimes times;
    benchmark::RunSpecifiedBenchmarks(&times);
    fmt::print("Eigen uses {}\n", Eigen::SimdInstructionSetsInUse());
    print_results(times.ns);
    return 0;
}

}  // namespace
}  // namespace sparcap::tool

int main(int argc, char** argv) {
    const bool quick = argc == 2 && std::string(argv[1]) == "--quick";
    sparcap::bench::initialise_interleaved(argc, argv);
    return sparcap::tool::run(quick);
}
