#pragma once
#include <cstddef>
#include <cstdint>

#include "sparcap/status.hpp"
#include "sparcap/store/access.hpp"

namespace sparcap {

/// Keeps every nth sample, starting with the first. It does not filter: a mean would shave the
/// peaks that fatigue depends on. Constant time; not thread-safe.
class Decimator {
public:
    /// Returns bad_argument, changing nothing, for a factor of 0.
    [[nodiscard]] Status init(std::uint32_t factor) noexcept {
        if (factor == 0) return Status::bad_argument;
        factor_ = factor;
        to_skip_ = 0;
        return Status::ok;
    }

    /// Call once for each sample.
    [[nodiscard]] bool keep() noexcept {
        const bool kept = to_skip_ == 0;
        to_skip_ = (kept ? factor_ : to_skip_) - 1;
        return kept;
    }

    std::uint32_t factor() const noexcept { return factor_; }

private:
    friend struct detail::Access;
    std::uint32_t factor_ = 1;
    std::uint32_t to_skip_ = 0;
};

/// One term of a linear combination.
struct Term {
    std::uint32_t source = 0;  ///< An index into the values.
    float weight = 0.0F;
};

/// The sum of weight * values[source], in the order given. A NaN in any term gives NaN.
float combine(const Term* terms, std::size_t count, const float* values) noexcept;

}  // namespace sparcap
