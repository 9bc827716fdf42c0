#pragma once
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "sparcap/surrogate/format.hpp"

namespace sparcap::tool {

namespace model_format = detail::model_format;
using PartKind = model_format::Kind;
using PartShape = model_format::Shape;

/// One term of the sum that makes an output. docs/model-format.md gives each kind's body.
struct Part {
    PartShape shape;
    std::vector<std::uint32_t> body = {};
    std::uint32_t first_output = 0;
    double gain = 1.0;

    void add(double value);
    void add_halves(std::size_t low, std::size_t high);
};

/// The lags and low-pass filters that a model applies to every input.
struct MemoryLayout {
    double rate_hz = 0.0;
    std::vector<std::uint32_t> lags;   ///< In samples, ascending.
    std::vector<double> filter_gains;  ///< The share of a new sample in a filter's value.

    std::size_t taps() const { return lags.size() + filter_gains.size(); }
};

/// All that a model file holds.
struct ModelContents {
    struct Input {
        std::string name = {};
        std::string unit = {};
        double mean = 0.0;
        double inverse_sd = 1.0;
        double low = -model_format::largest_input;
        double high = model_format::largest_input;
    };
    struct Output {
        std::string name = {};
        std::string unit = {};
        double offset = 0.0;
        double scale = 1.0;
        double sd_scale = 0.0;    ///< 0 for an output without a standard deviation.
        std::string family = {};  ///< At most 8 letters.
        double rmse = std::numeric_limits<double>::quiet_NaN();
        double r2 = std::numeric_limits<double>::quiet_NaN();
    };

    std::vector<Input> inputs;
    std::vector<Output> outputs;
    MemoryLayout memory;
    std::vector<Part> parts;
    std::vector<float> probe_inputs;  ///< Consecutive rows.
};

/// The section that only the tool reads: each output's family and validated error.
constexpr std::uint32_t training_tag = detail::tag("INFO");
constexpr std::uint32_t family_bytes = 8;

/// The file's bytes. The probes' results come from the library.
std::string write_model(const ModelContents& contents);

}  // namespace sparcap::tool
