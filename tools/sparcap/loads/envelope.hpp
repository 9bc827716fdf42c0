#pragma once
#include <cstddef>
#include <cstdint>
#include <vector>

namespace sparcap::tool::loads {

/// A signal of any length reduced, for drawing, to its extremes in a few hundred equal spans.
class Envelope {
public:
    struct Span {
        float low, high;  ///< NaN where the span has no valid sample.
    };

    void add(const float* samples, std::size_t count);

    const std::vector<Span>& spans() const { return spans_; }
    std::uint64_t samples_per_span() const { return samples_per_span_; }

private:
    void halve();

    std::vector<Span> spans_;
    std::uint64_t samples_per_span_ = 1;
    std::uint64_t room_ = 0;  // In the last span.
};

}  // namespace sparcap::tool::loads
