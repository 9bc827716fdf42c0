#pragma once
// The evaluators, written once over a type V that is a float or a vector with one row in each
// lane. Every lane does the scalar code's operations in its order, and so gives its bits.
//
// The includer defines SPARCAP_EVALUATOR as the attributes that its V needs.
#include "../math/lanes.hpp"
#include "layout.hpp"

#if defined(__GNUC__)
#define SPARCAP_UNROLL _Pragma("GCC unroll 8")
#else
#define SPARCAP_UNROLL
#endif

namespace sparcap::detail {

#if SPARCAP_HAS_LANES
/// A network's hidden layer for one row, with a neuron in each lane. Needs lanes::available().
SPARCAP_VECTOR void layer_across_lanes(Words weights, const float* x, std::uint32_t count,
                                       float* neurons, std::uint32_t width) noexcept;
#endif

/// `Bits` is V's counterpart in unsigned 32-bit integers.
template <typename V, typename Bits>
class Evaluator {
public:
    /// `work` holds the features, then gets each output's sum and variance; scratch follows them.
    SPARCAP_EVALUATOR SPARCAP_INLINE static void run(const Model& model, V* work,
                                                     bool with_variance) noexcept {
        const ModelAccess access{model};
        const std::uint32_t features = access.features();
        const std::uint32_t outputs = model.output_count();
        V* const sums = work + features;
        V* const scratch = sums + 2 * outputs;
        Part part = access.first_part();
        for (std::uint32_t left = access.parts(); left > 0; --left, part = part.next()) {
            V* const sum = sums + part.first_output();
            if (model_format::is_kernel(part.kind())) {
                add_kernel(part, work, features, scratch, sum);
                if (with_variance) add_variance(part, features, scratch + features, sum + outputs);
            } else if (part.kind() == Kind::network) {
                *sum += part.gain() * network(part, work, features, scratch);
            } else if (part.kind() == Kind::polynomial) {
                *sum += part.gain() * polynomial(part, work, scratch);
            } else {
                *sum += part.gain() * trees(part, work);
            }
        }
    }

    /// Close to tanh(3x), and twice differentiable, in six operations.
    SPARCAP_EVALUATOR SPARCAP_INLINE static V activation(V x) noexcept {
        x = at_least(at_most(x, 1.0F), -1.0F);
        const V square = x * x;
        return x * (square + 3.0F) / (square * 3.0F + 1.0F);
    }

private:
    using Kind = model_format::Kind;
    static constexpr std::uint32_t group = model_format::group;
    static constexpr std::uint32_t lanes = sizeof(V) / 4;

    SPARCAP_EVALUATOR SPARCAP_INLINE static V all(float value) noexcept { return value - V{}; }

    // A NaN gives the limit. AVX has one instruction for that, which GCC does not find; NEON's
    // would keep the NaN.
    SPARCAP_EVALUATOR SPARCAP_INLINE static V at_most(V x, float limit) noexcept {
#ifdef SPARCAP_AVX2
        if constexpr (lanes > 1) return lanes::min(x, all(limit));
#endif
        return x < limit ? x : all(limit);
    }
    SPARCAP_EVALUATOR SPARCAP_INLINE static V at_least(V x, float limit) noexcept {
#ifdef SPARCAP_AVX2
        if constexpr (lanes > 1) return lanes::max(x, all(limit));
#endif
        return x > limit ? x : all(limit);
    }

    template <typename To, typename From>
    SPARCAP_EVALUATOR SPARCAP_INLINE static To same_bits(From from) noexcept {
        To to;
        std::memcpy(&to, &from, sizeof to);
        return to;
    }

    /// 2^-x for x >= 0, within 2 ulp. Unlike math::exp it has no branch, and costs half as much.
    /// It stops at 2^-60, so that no product is subnormal, which is slow on some processors.
    SPARCAP_EVALUATOR SPARCAP_INLINE static V decay(V x) noexcept {
        // Adding this rounds to a whole number, and leaves the biased exponent in the low bits.
        constexpr float rounder = 0x1.8p23F + 127.0F;
        x = at_most(x, 60.0F);
        const V rounded = rounder - x;
        const V f = (rounder - rounded) - x;
        V power = f * 1.53707048e-4F + 1.33998483e-3F;
        power = power * f + 9.61837325e-3F;
        power = power * f + 5.55032904e-2F;
        power = power * f + 0.240226485F;
        power = power * f + 0.693147206F;
        return (power * f + 1.0F) * same_bits<V>(same_bits<Bits>(rounded) << 23);
    }

    /// The square root of x >= 0, by Newton's method on its reciprocal, which needs no division.
    SPARCAP_EVALUATOR SPARCAP_INLINE static V root(V x) noexcept {
        const V half = x * 0.5F;
        V inverse = same_bits<V>(0x5F3759DFU - (same_bits<Bits>(x) >> 1));
        inverse *= 1.5F - half * inverse * inverse;
        inverse *= 1.5F - half * inverse * inverse;
        const V rough = x * inverse;
        return rough + (x - rough * rough) * (inverse * 0.5F);
    }

    /// Pairwise within a group and compensated across groups: a Gaussian process's weights are
    /// large and cancel.
    SPARCAP_EVALUATOR SPARCAP_NOINLINE static V dot(Words w, const V* x,
                                                    std::uint32_t count) noexcept {
        V sum{};
        V excess{};
        for (std::uint32_t left = count / group; left > 0; --left, w += group, x += group) {
            const V low = (w[0] * x[0] + w[1] * x[1]) + (w[2] * x[2] + w[3] * x[3]);
            const V high = (w[4] * x[4] + w[5] * x[5]) + (w[6] * x[6] + w[7] * x[7]);
            const V term = (low + high) - excess;
            const V total = sum + term;
            excess = (total - sum) - term;
            sum = total;
        }
        for (std::uint32_t i = 0; i < count % group; ++i) sum += w[i] * x[i];
        return sum;
    }

    /// Turns squared distances into a Matern kernel's values.
    SPARCAP_EVALUATOR SPARCAP_NOINLINE static void matern(Kind kind, V* values,
                                                          std::uint32_t count) noexcept {
        constexpr float ln2 = 0.693147181F;
        const float curvature = kind == Kind::matern52 ? ln2 * ln2 / 3.0F : 0.0F;
        for (std::uint32_t i = 0; i < count; ++i) {
            const V distance = root(at_most(values[i], 3600.0F));
            values[i] = ((distance * curvature + ln2) * distance + 1.0F) * decay(distance);
        }
    }

    /// Leaves the kernel's value at each centre in `scratch`, after the scaled features.
    SPARCAP_EVALUATOR SPARCAP_NOINLINE static void add_kernel(Part part, const V* x,
                                                              std::uint32_t features, V* scratch,
                                                              V* sums) noexcept {
        const std::uint32_t centres = part.size();
        const bool gaussian = part.kind() == Kind::squared_exponential;
        Words w = part.body() + 2;
        V* const values = scratch + features;
        for (V* scaled = scratch; scaled != values; ++scaled, ++x, w += 1) *scaled = *x * w[0];
        for (V* value = values; value != values + centres; value += group) {
            V squares[group];
            SPARCAP_UNROLL
            for (std::uint32_t j = 0; j < group; ++j) {
                squares[j] = (*scratch - w[j]) * (*scratch - w[j]);
            }
            w += group;
            for (const V* scaled = scratch + 1; scaled != values; ++scaled, w += group) {
                SPARCAP_UNROLL
                for (std::uint32_t j = 0; j < group; ++j) {
                    squares[j] += (*scaled - w[j]) * (*scaled - w[j]);
                }
            }
            if (gaussian) {
                SPARCAP_UNROLL
                for (std::uint32_t j = 0; j < group; ++j) value[j] = decay(squares[j]);
            } else {
                SPARCAP_UNROLL
                for (std::uint32_t j = 0; j < group; ++j) value[j] = squares[j];
            }
        }
        if (!gaussian) matern(part.kind(), values, centres);
        for (std::uint32_t i = 0; i < part.outputs(); ++i, w += centres) {
            sums[i] += part.gain() * dot(w, values, centres);
        }
    }

    /// Solves with a packed lower triangle in place, and returns the squared length of the result.
    /// A stored inverse would be cheaper, but in float32 gives negative variances.
    SPARCAP_EVALUATOR static V substitute(Words row, V* x, std::uint32_t count) noexcept {
        V squares{};
        for (std::uint32_t i = 0; i < count; ++i, row += i) {
            x[i] = (x[i] - dot(row, x, i)) * row[i];
            squares += x[i] * x[i];
        }
        return squares;
    }

    SPARCAP_EVALUATOR SPARCAP_NOINLINE static void add_variance(Part part, std::uint32_t features,
                                                                V* values, V* variances) noexcept {
        if (part.depth() == 0) return;
        const std::uint32_t centres = part.size();
        const Words body = part.body();
        const Words factor = body + (2 + features + centres * (features + part.outputs()));
        V unexplained = 1.0F - substitute(factor, values, centres);
        if (part.depth() == 2) {
            unexplained += substitute(factor + model_format::triangle(centres), values, centres);
        }
        const V variance = body[0] * (unexplained > 0.0F ? unexplained : V{}) + body[1];
        for (std::uint32_t i = 0; i < part.outputs(); ++i) variances[i] += variance;
    }

    SPARCAP_EVALUATOR SPARCAP_INLINE static void layer(Words w, const V* x, std::uint32_t count,
                                                       V* neurons, std::uint32_t width) noexcept {
#if SPARCAP_HAS_LANES
        if constexpr (lanes == 1) {
            if (lanes::available()) return layer_across_lanes(w, x, count, neurons, width);
        }
#endif
        for (V* neuron = neurons; neuron != neurons + width; neuron += group) {
            V sums[group];
            SPARCAP_UNROLL
            for (std::uint32_t j = 0; j < group; ++j) sums[j] = all(w[j]);
            w += group;
            for (const V* input = x; input != x + count; ++input, w += group) {
                SPARCAP_UNROLL
                for (std::uint32_t j = 0; j < group; ++j) sums[j] += w[j] * *input;
            }
            SPARCAP_UNROLL
            for (std::uint32_t j = 0; j < group; ++j) neuron[j] = activation(sums[j]);
        }
    }

    SPARCAP_EVALUATOR SPARCAP_NOINLINE static V network(Part part, const V* x, std::uint32_t count,
                                                        V* scratch) noexcept {
        const std::uint32_t width = part.size();
        Words w = part.body();
        for (std::uint32_t nth = 0; nth < part.depth(); ++nth) {
            V* const neurons = scratch + nth % 2 * width;
            layer(w, x, count, neurons, width);
            w += width * (count + 1);
            x = neurons;
            count = width;
        }
        return dot(w, x, count);
    }

    /// Terms come depth first, so each is a feature times the last product of one degree less.
    SPARCAP_EVALUATOR SPARCAP_NOINLINE static V polynomial(Part part, const V* x,
                                                           V* products) noexcept {
        products[0] = all(1.0F);
        V sum{};
        Words term = part.body();
        for (std::uint32_t left = part.size(); left > 0; --left, term += 2) {
            const std::uint32_t level = term.half(1);
            const V product = products[level] * x[term.half(0)];
            products[level + 1] = product;
            sum += term[1] * product;
        }
        return sum;
    }

    /// Trees are complete, with node n's children at 2n and 2n + 1, so every row takes as long.
    SPARCAP_EVALUATOR SPARCAP_NOINLINE static V trees(Part part, const V* features) noexcept {
        const auto* x = reinterpret_cast<const float*>(features);
        const std::uint32_t leaves = 1U << part.depth();
        const std::uint32_t words = model_format::tree_words(part.depth());
        float sums[lanes] = {};
        Words values = part.body();
        for (std::uint32_t left = part.size(); left > 0; --left, values += words) {
            const Words splits = values + 2 * leaves;
            std::size_t nodes[lanes];
            for (std::size_t& node : nodes) node = 1;
            while (nodes[0] < leaves) {
                SPARCAP_UNROLL
                for (std::uint32_t lane = 0; lane < lanes; ++lane) {
                    const std::size_t node = nodes[lane];
                    const bool right = x[splits.half(node) * lanes + lane] > values[node];
                    nodes[lane] = 2 * node + static_cast<std::size_t>(right);
                }
            }
            for (std::uint32_t lane = 0; lane < lanes; ++lane) sums[lane] += values[nodes[lane]];
        }
        V sum;
        std::memcpy(&sum, sums, sizeof sum);
        return sum;
    }
};

}  // namespace sparcap::detail
