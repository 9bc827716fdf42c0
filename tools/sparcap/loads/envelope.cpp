#include "loads/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sparcap/signal/screen.hpp"

namespace sparcap::tool::loads {
namespace {
constexpr std::size_t most_spans = 512;
constexpr float none = std::numeric_limits<float>::quiet_NaN();
}  // namespace

void Envelope::add(const float* samples, std::size_t count) {
    for (const float* const end = samples + count; samples != end;) {
        if (room_ == 0) {
            if (spans_.size() == most_spans) halve();
            spans_.push_back({none, none});
            room_ = samples_per_span_;
        }
        const std::uint64_t taken = std::min<std::uint64_t>(room_, end - samples);
        Span span = spans_.back();
        for (const float* const stop = samples + taken; samples != stop; ++samples) {
            if (!(std::fabs(*samples) <= Screen::largest)) continue;
            span = {std::min(*samples, span.low), std::max(*samples, span.high)};
        }
        spans_.back() = span;
        room_ -= taken;
    }
}

void Envelope::halve() {
    for (std::size_t i = 0; i < most_spans; i += 2) {
        spans_[i / 2] = {std::fmin(spans_[i].low, spans_[i + 1].low),
                         std::fmax(spans_[i].high, spans_[i + 1].high)};
    }
    spans_.resize(most_spans / 2);
    samples_per_span_ *= 2;
}

}  // namespace sparcap::tool::loads
