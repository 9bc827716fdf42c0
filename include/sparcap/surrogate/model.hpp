#pragma once
#include <cstddef>
#include <cstdint>

#include "sparcap/status.hpp"

namespace sparcap {

namespace detail {
struct ModelAccess;
}

/// A trained surrogate, used in place: a checked view of a model file's bytes, which must outlive
/// it and stay unchanged. Inputs and outputs are in the physical units that the model names, and
/// results have the same bits on every target.
///
/// The view never changes after open(), so threads may share it. Each brings its own `state` and
/// `workspace`, aligned to 4 bytes. Before a successful open() it has no inputs and no outputs.
class Model {
public:
    /// A set of the bits below; 0 for an ordinary prediction.
    using Flags = std::uint32_t;
    /// An input is NaN or beyond +-1e30, or so far out that an output overflowed. Outputs are NaN.
    static constexpr Flags invalid_input = 1;
    /// An input is outside the range seen in training, so the outputs are extrapolated.
    static constexpr Flags outside_domain = 2;

    /// Checks the CRC and every size and index, in time proportional to the file. `bytes` must be
    /// aligned to 8; `size` may exceed the file's. Fails with bad_argument, misaligned, wrong_kind,
    /// truncated, corrupt, too_new or malformed, and then leaves an empty model.
    [[nodiscard]] Status open(const void* bytes, std::size_t size) noexcept;

    std::uint32_t input_count() const noexcept { return inputs_; }
    std::uint32_t output_count() const noexcept { return outputs_; }
    /// UTF-8 text inside the model's bytes; null for an index out of range. A unit may be empty.
    /// These search the names, so call them at set-up.
    const char* input_name(std::uint32_t input) const noexcept;
    const char* input_unit(std::uint32_t input) const noexcept;
    const char* output_name(std::uint32_t output) const noexcept;
    const char* output_unit(std::uint32_t output) const noexcept;
    /// Whether this output comes with a standard deviation.
    bool has_sd(std::uint32_t output) const noexcept;
    /// The rate at which a model with memory must be given rows; 0 for any other.
    float rate_hz() const noexcept;

    /// What a model with memory keeps between rows; 0 for any other, whose `state` may be null.
    /// The state is 4-byte words in the processor's byte order, without pointers, so it may be
    /// copied and stored. These three sizes are the same on every target.
    std::uint32_t state_bytes() const noexcept;
    /// Scratch memory for predict() and self_test(), free for other uses between calls.
    std::uint32_t workspace_bytes() const noexcept { return 4 * workspace_words_; }
    /// Scratch memory for predict_rows().
    std::uint32_t batch_workspace_bytes() const noexcept { return 9 * workspace_bytes() + 32; }

    /// Forgets the past: the next valid row is taken to have held for ever. Call it before the
    /// first row, and after a gap.
    void reset(void* state) const noexcept;

    /// Takes one row of input_count() values, and writes output_count() `means`. Unless `sds` is
    /// null it also gets the standard deviation of a new observation (NaN without has_sd()), which
    /// costs several times as much. The work does not depend on the values.
    ///
    /// A model with memory must be called once for each sample, at rate_hz(). It remembers an
    /// invalid input as that input's last valid value.
    Flags predict(const float* inputs, float* means, float* sds, void* state,
                  void* workspace) const noexcept;

    /// The same bits as predict() on each row in turn, but several times faster with AVX2 or NEON.
    /// Rows follow each other in every array. `sds` and `flags` may be null.
    void predict_rows(const float* inputs, std::size_t rows, float* means, float* sds, Flags* flags,
                      void* state, void* batch_workspace) const noexcept;

    /// Predicts the probe rows stored at training (at most 16), and leaves `state` reset. Returns
    /// self_test_failed unless every bit agrees, and bad_argument for an empty model.
    [[nodiscard]] Status self_test(void* state, void* workspace) const noexcept;

private:
    friend struct detail::ModelAccess;

    const std::uint8_t* bytes_ = nullptr;
    std::uint32_t inputs_ = 0;
    std::uint32_t outputs_ = 0;
    std::uint32_t features_ = 0;
    std::uint32_t history_rows_ = 0;
    std::uint32_t workspace_words_ = 0;
    // Offsets of the sections from bytes_.
    std::uint32_t memory_ = 0;
    std::uint32_t scalings_ = 0;
    std::uint32_t parts_ = 0;
    std::uint32_t probes_ = 0;
    std::uint32_t names_ = 0;
};

}  // namespace sparcap
