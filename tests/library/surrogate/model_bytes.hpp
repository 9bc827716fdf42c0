#pragma once
// Writes model files word by word from docs/model-format.md, without the tool, so that these
// tests also run on the emulated targets.
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "sparcap/surrogate/format.hpp"
#include "sparcap/surrogate/model.hpp"

namespace sparcap::test {

using Words = std::vector<std::uint32_t>;
using detail::model_format::Kind;

inline std::uint32_t word_of(float value) {
    std::uint32_t word = 0;
    std::memcpy(&word, &value, sizeof word);
    return word;
}

inline Words words_of(const std::vector<float>& values) {
    Words words;
    words.reserve(values.size());
    for (const float value : values) words.push_back(word_of(value));
    return words;
}

inline Words operator+(Words a, const Words& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

/// Repeatable numbers in (-1, 1), exact in float32.
class Numbers {
public:
    std::uint32_t word() { return (state_ = state_ * 1664525U + 1013904223U) >> 8; }
    float next() { return static_cast<float>(word()) * 0x1p-23F - 1.0F; }
    std::vector<float> several(std::size_t count) {
        std::vector<float> values(count);
        for (float& value : values) value = next();
        return values;
    }

private:
    std::uint32_t state_ = 1;
};

/// Exactly as long as the file, so that a sanitizer sees any read past its end.
struct ModelBytes {
    std::vector<std::uint64_t> storage;

    std::uint8_t* data() { return reinterpret_cast<std::uint8_t*>(storage.data()); }
    std::size_t size() const { return 8 * storage.size(); }
    void set(std::size_t index, std::uint32_t word) {
        for (int i = 0; i < 4; ++i)
            data()[4 * index + i] = static_cast<std::uint8_t>(word >> 8 * i);
    }
    void seal() { set(3, detail::container_crc(data(), size())); }
};

/// Inputs and outputs are unscaled, with the domain [-1, 1], unless `scalings` says otherwise.
struct Sketch {
    std::uint32_t inputs = 2;
    std::uint32_t outputs = 1;
    Words memory{0, 0, 0};
    std::vector<float> scalings;
    Words parts{0};
    Words probes{0};

    void add_part(Kind kind, std::uint32_t size, std::uint32_t depth, const Words& body,
                  std::uint32_t first_output = 0, std::uint32_t part_outputs = 1) {
        ++parts[0];
        parts =
            parts +
            Words{static_cast<std::uint32_t>(kind),        first_output, part_outputs, size, depth,
                  static_cast<std::uint32_t>(body.size()), word_of(1.0F)} +
            body;
    }

    ModelBytes bytes() const {
        Words scaled{inputs, outputs};
        Words names;
        for (std::uint32_t i = 0; i < inputs + outputs; ++i) {
            if (scalings.empty()) {
                scaled = scaled + (i < inputs ? words_of({0, 1, -1, 1}) : words_of({0, 1, 1}));
            }
            names.push_back(('a' + i) | ('A' + i) << 16);  // Named "a", in the unit "A".
        }
        const auto section = [](const char(&tag)[5], const Words& payload) {
            return Words{detail::tag(tag), static_cast<std::uint32_t>(4 * payload.size())} +
                   payload + Words(payload.size() % 2);
        };
        Words file = Words{detail::tag("SPCM"), 1, 0, 0} + section("MEMO", memory) +
                     section("SCAL", scaled + words_of(scalings)) + section("PROB", probes) +
                     section("NAME", names) + section("PART", parts);
        file[2] = static_cast<std::uint32_t>(4 * file.size());
        ModelBytes result{std::vector<std::uint64_t>(file.size() / 2)};
        for (std::size_t i = 0; i < file.size(); ++i) result.set(i, file[i]);
        result.seal();
        return result;
    }
};

/// Two outputs from one part of every kind, over two inputs with two lags and a filter.
inline Sketch sketch_of_everything() {
    constexpr std::uint32_t features = 8;
    Numbers numbers;
    Sketch sketch;
    sketch.outputs = 2;
    sketch.memory = {word_of(10.0F), 2, 1, 1, 3, word_of(0.25F)};
    const auto random = [&](std::size_t count) { return words_of(numbers.several(count)); };
    const Words variances = words_of({1.5F, 0.125F});
    sketch.add_part(Kind::squared_exponential, 16, 2,
                    variances + random(features + 16 * (features + 2) + 2 * 136), 0, 2);
    sketch.add_part(Kind::matern52, 8, 1, variances + random(features + 8 * (features + 1) + 36));
    sketch.add_part(Kind::matern32, 8, 0, variances + random(features + 8 * (features + 1)), 1);
    sketch.add_part(Kind::network, 8, 2, random(8 * (features + 1) + 8 * 9 + 8));
    sketch.add_part(Kind::network, 0, 0, random(features), 1);
    // One draw a statement, since compilers differ in the order of operands.
    const Words weights = random(2);
    sketch.add_part(Kind::polynomial, 2, 2, {3, weights[0], 7 | 1 << 16, weights[1]});
    sketch.add_part(Kind::trees, 1, 2, random(8) + Words{5 << 16, 2 | 7 << 16}, 1);
    return sketch;
}

/// An open model with storage of exactly the reported sizes.
struct Runner {
    ModelBytes bytes;
    Model model;
    Status status;
    Words state;
    std::vector<float> workspace, means, sds;

    explicit Runner(ModelBytes file)
        : bytes(std::move(file)),
          status(model.open(bytes.data(), bytes.size())),
          state(model.state_bytes() / 4, 0xDEADBEEF),
          workspace(model.workspace_bytes() / 4),
          means(model.output_count()),
          sds(model.output_count()) {
        model.reset(state.data());
    }

    Model::Flags predict(const std::vector<float>& inputs) {
        return model.predict(inputs.data(), means.data(), sds.data(), state.data(),
                             workspace.data());
    }
    float mean(const std::vector<float>& inputs) {
        predict(inputs);
        return means[0];
    }
    Status self_test() { return model.self_test(state.data(), workspace.data()); }
};

}  // namespace sparcap::test
