#include "../math/bits.hpp"

#include <algorithm>

#include "sparcap/extremes/gaidai_xing.hpp"

namespace sparcap::gaidai_xing {
namespace {

/// The lowest level that lambda does not exceed.
std::uint16_t level_of(float lambda) noexcept {
    const float scaled = std::clamp(lambda * levels, 0.0F, levels + 1.0F);
    const auto below = static_cast<std::uint16_t>(scaled);
    return static_cast<float>(below) < scaled ? static_cast<std::uint16_t>(below + 1) : below;
}

}  // namespace

void Counts::add(const Counts& other) noexcept {
    peaks_ += other.peaks_;
    steps_ += other.steps_;
    for (std::uint32_t i = 0; i < levels + 2; ++i) {
        exceedance_steps_[i] += other.exceedance_steps_[i];
        trial_steps_[i] += other.trial_steps_[i];
    }
}

Status Face::init(std::uint32_t source, float limit, float reference, float hysteresis) noexcept {
    const float span = limit - reference;
    if (span == 0.0F || !detail::is_finite(span)) return Status::bad_argument;
    const float scaled_hysteresis = hysteresis / detail::magnitude(span);
    if (const Status status = turns_.init(scaled_hysteresis); status != Status::ok) return status;
    source_ = source;
    reference_ = reference;
    span_ = span;
    hysteresis_ = scaled_hysteresis;
    return Status::ok;
}

Status Counter::init(Face* faces, std::uint32_t face_count, const std::uint32_t* orders,
                     std::uint32_t order_count) noexcept {
    if (faces == nullptr || orders == nullptr || order_count == 0 || order_count > most_orders) {
        return Status::bad_argument;
    }
    for (std::uint32_t i = 0; i < order_count; ++i) {
        if (orders[i] <= (i == 0 ? 0 : orders[i - 1]) || orders[i] > most_k) {
            return Status::bad_argument;
        }
    }
    *this = Counter();
    faces_ = faces;
    face_count_ = face_count;
    order_count_ = order_count;
    std::copy_n(orders, order_count, orders_);
    return Status::ok;
}

void Counter::gap() noexcept {
    remembered_ = 0;
    for (std::uint32_t i = 0; i < face_count_; ++i) {
        static_cast<void>(faces_[i].turns_.init(faces_[i].hysteresis_));  // Checked by Face::init.
    }
}

void Counter::push(const float* values, Counts* counts) noexcept {
    Peak merged{-detail::infinity, 0};
    for (std::uint32_t i = 0; i < face_count_; ++i) {
        Face& face = faces_[i];
        if (!detail::is_finite(values[face.source_])) return gap();
        const float lambda = (values[face.source_] - face.reference_) / face.span_;
        const TurningPoints::Turn turn = face.turns_.push(std::clamp(lambda, -1e30F, 1e30F));
        if (turn.kind == TurningPoints::Kind::peak && turn.value > merged.lambda) {
            merged = {turn.value, i};
        }
    }
    for (std::uint32_t i = 0; i < order_count_; ++i) ++counts[i].steps_;
    if (merged.lambda > -detail::infinity && order_count_ > 0) count(merged, counts);
}

void Counter::count(Peak peak, Counts* counts) noexcept {
    const std::uint16_t level = level_of(peak.lambda);
    std::uint16_t before = 0;  // The highest of the k - 1 peaks before.
    std::uint32_t looked_back = 0;
    for (std::uint32_t i = 0; i < order_count_; ++i) {
        ++counts[i].peaks_;
        if (orders_[i] - 1 > remembered_) continue;
        for (; looked_back < orders_[i] - 1; ++looked_back) {
            before = std::max(before, recent_[looked_back]);
        }
        ++counts[i].trial_steps_[before];
        if (level > before) {
            ++counts[i].exceedance_steps_[before];
            --counts[i].exceedance_steps_[level];
        }
    }
    remembered_ = std::min(remembered_ + 1, orders_[order_count_ - 1]);
    for (std::uint32_t i = remembered_ - 1; i > 0; --i) recent_[i] = recent_[i - 1];
    recent_[0] = level;
    keep_if_high(peak);
}

void Counter::keep_if_high(Peak peak) noexcept {
    if (highest_count_ == highest_kept && peak.lambda <= highest_[highest_kept - 1].lambda) return;
    highest_count_ = std::min(highest_count_ + 1, highest_kept);
    std::uint32_t place = highest_count_ - 1;
    for (; place > 0 && peak.lambda > highest_[place - 1].lambda; --place) {
        highest_[place] = highest_[place - 1];
    }
    highest_[place] = peak;
}

float Counter::share(std::uint32_t face) const noexcept {
    if (highest_count_ == 0) return detail::not_a_number;
    const auto own = std::count_if(highest_, highest_ + highest_count_,
                                   [=](Peak peak) { return peak.face == face; });
    return static_cast<float>(own) / static_cast<float>(highest_count_);
}

}  // namespace sparcap::gaidai_xing
