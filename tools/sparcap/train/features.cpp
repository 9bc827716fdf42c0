#include "train/features.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/error.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool {
namespace {

constexpr double largest = model_format::largest_input;
constexpr double domain_margin = 0.05;  // Of the range, on each side.
constexpr std::size_t probe_rows = 4;
constexpr std::size_t most_feature_values = 100'000'000;

struct Spread {
    double mean = 0.0;
    double sd = 0.0;  // 0 where float32 cannot tell the values apart.
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
};

Spread spread_of(const Dataset& data, const std::vector<std::size_t>& rows, std::size_t column) {
    const auto count = static_cast<double>(rows.size());
    Spread spread;
    for (const std::size_t row : rows) {
        const double value = data.row(row)[column];
        spread.mean += value / count;
        spread.low = std::min(spread.low, value);
        spread.high = std::max(spread.high, value);
    }
    for (const std::size_t row : rows)
        spread.sd += std::pow(data.row(row)[column] - spread.mean, 2);
    spread.sd = std::sqrt(spread.sd / count);
    if (to_float(spread.low) == to_float(spread.high) || spread.sd < 1.0 / largest) spread.sd = 0.0;
    spread.mean = to_float(spread.mean);
    return spread;
}

const NamedUnit& label_of(const Dataset& data, std::size_t column) {
    return column < data.inputs.size() ? data.inputs[column]
                                       : data.outputs[column - data.inputs.size()];
}

std::vector<std::size_t> complete_rows(const Dataset& data, std::vector<std::string>& warnings) {
    std::vector<std::size_t> rows;
    std::vector<std::size_t> holes(data.width());
    for (std::size_t row = 0; row < data.rows(); ++row) {
        bool complete = true;
        for (std::size_t column = 0; column < data.width(); ++column) {
            if (std::abs(data.row(row)[column]) <= largest) continue;
            complete = false;
            ++holes[column];
        }
        if (complete) rows.push_back(row);
    }
    const auto worst = std::max_element(holes.begin(), holes.end());
    const std::string skipped = fmt::format(
        "skipped {} of {} rows for an empty cell or a value beyond 1e30 ({} in column '{}')",
        data.rows() - rows.size(), data.rows(), *worst, label_of(data, worst - holes.begin()).name);
    if (rows.size() < 2) {
        fail("{}: training needs at least 2 complete rows, and found {}{}", data.name, rows.size(),
             *worst > 0 ? "; " + skipped : "");
    }
    if (*worst > 0) warnings.push_back(data.name + ": " + skipped);
    return rows;
}

ModelContents make_frame(const Dataset& data, const std::vector<std::size_t>& rows,
                         std::vector<std::string>& warnings) {
    ModelContents frame;
    for (std::size_t column = 0; column < data.width(); ++column) {
        const auto& [name, unit] = label_of(data, column);
        const auto [mean, sd, low, high] = spread_of(data, rows, column);
        const bool input = column < data.inputs.size();
        if (sd == 0.0) {
            warnings.push_back(fmt::format("{}: column '{}' is constant, so the model {}",
                                           data.name, name,
                                           input ? "ignores it" : "predicts that value"));
        }
        const double margin = domain_margin * (high - low);
        if (input) {
            frame.inputs.push_back({name, unit, mean, sd > 0.0 ? 1.0 / sd : 0.0,
                                    std::max(low - margin, -largest),
                                    std::min(high + margin, largest)});
        } else {
            frame.outputs.push_back({name, unit, mean, sd});
        }
    }
    for (const std::size_t index : spread_indices(rows.size(), probe_rows)) {
        const double* row = data.row(rows[index]);
        std::transform(row, row + data.inputs.size(), std::back_inserter(frame.probe_inputs),
                       to_float);
    }
    return frame;
}

void check_size(const Dataset& data, const MemoryLayout& memory) {
    const std::size_t per_input = 1 + memory.taps();
    if (data.inputs.size() * per_input > model_format::most_inputs) {
        fail("{}: {} inputs are too many; choose at most {} with --input", data.name,
             data.inputs.size(), model_format::most_inputs / per_input);
    }
    if (data.outputs.size() > model_format::most_outputs) {
        fail("a model has at most {} outputs", model_format::most_outputs);
    }
    if (data.rows() * data.inputs.size() * per_input > most_feature_values) {
        fail("{}: {} rows are too many for these inputs and their past; give at most {}", data.name,
             data.rows(), most_feature_values / (data.inputs.size() * per_input));
    }
}

}  // namespace

Features make_features(const Dataset& data, const MemoryLayout& memory,
                       std::vector<std::string>& warnings) {
    check_size(data, memory);
    Features features;
    features.rows = complete_rows(data, warnings);
    features.frame = make_frame(data, features.rows, warnings);
    features.frame.memory = memory;
    Sample& sample = features.sample;
    sample.x.zero(data.inputs.size() * (1 + memory.taps()), features.rows.size());
    sample.y.zero(data.outputs.size(), features.rows.size());
    sample.weights.assign(features.rows.size(), 1.0);

    // A prediction leaves its features at the start of the workspace.
    const ModelFile bare(write_model(features.frame), data.name);
    const Model& model = bare.model();
    AlignedBytes state(model.state_bytes());
    std::vector<float> workspace(model.workspace_bytes() / 4);
    std::vector<float> inputs(data.inputs.size());
    std::vector<float> means(data.outputs.size());
    auto record = data.records.begin();
    model.reset(state.data());
    for (std::size_t row = 0, kept = 0; kept < features.rows.size(); ++row) {
        for (; record != data.records.end() && record->first_row <= row; ++record) {
            model.reset(state.data());
        }
        std::transform(data.row(row), data.row(row) + inputs.size(), inputs.begin(), to_float);
        model.predict(inputs.data(), means.data(), nullptr, state.data(), workspace.data());
        if (row != features.rows[kept]) continue;
        std::copy_n(workspace.begin(), sample.x.rows, sample.x.column(kept));
        for (std::size_t o = 0; o < means.size(); ++o) {
            const ModelContents::Output& output = features.frame.outputs[o];
            const double centred = data.row(row)[inputs.size() + o] - output.offset;
            sample.y(o, kept) = output.scale > 0.0 ? centred / output.scale : 0.0;
        }
        ++kept;
    }
    return features;
}

MemoryLayout memory_layout(double memory_s, double rate_hz) {
    MemoryLayout memory;
    if (memory_s == 0.0) return memory;
    memory.rate_hz = rate_hz;
    const double samples = memory_s * rate_hz;
    // Short lags give rates of change and delays; filters hold the rest of the past in a word each.
    for (const double share : {0.01, 0.02, 0.04, 0.08}) {
        const double least = memory.lags.empty() ? 1 : memory.lags.back() + 1;
        const double lag = std::max(least, std::round(share * samples));
        if (lag > model_format::longest_lag || lag > std::max(1.0, samples + 1e-3)) break;
        memory.lags.push_back(static_cast<std::uint32_t>(lag));
    }
    if (samples > 1e5) {
        fail("--memory {} is too long at {:.5g} Hz for filters in float32; the most is {:.5g}",
             memory_s, rate_hz, 1e5 / rate_hz);
    }
    for (const double share : {0.2, 0.8}) {
        memory.filter_gains.push_back(-std::expm1(-1.0 / (share * samples)));
    }
    return memory;
}

Sample weighted_outputs(const Features& features, std::size_t first, std::size_t count,
                        const TrainOptions& options) {
    const Sample& all = features.sample;
    Sample sample{all.x, {count, all.size()}, all.weights};
    std::vector<double> extremeness(all.size());
    for (std::size_t o = 0; o < count; ++o) {
        const ModelContents::Output& output = features.frame.outputs[first + o];
        double most = 0.0;
        for (std::size_t i = 0; i < all.size(); ++i) {
            const double y = sample.y(o, i) = all.y(first + o, i);
            extremeness[i] = options.weights == "raw" ? std::abs(output.offset + output.scale * y)
                             : options.weights == "upper" ? std::max(y, 0.0)
                                                          : std::abs(y);
            most = std::max(most, extremeness[i]);
        }
        for (std::size_t i = 0; most > 0.0 && i < all.size(); ++i) {
            sample.weights[i] += options.extreme_weight() / static_cast<double>(count) *
                                 std::pow(extremeness[i] / most, options.beta);
        }
    }
    const double mean = std::accumulate(sample.weights.begin(), sample.weights.end(), 0.0) /
                        static_cast<double>(all.size());
    for (double& weight : sample.weights) weight /= mean;
    return sample;
}

}  // namespace sparcap::tool
