#include "power_sum_inline.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {
constexpr double ln2 = 0.69314718055994531;
}

void PowerSum::init(float m) noexcept {
    *this = PowerSum();
    whole_ = static_cast<std::uint32_t>(m);
    fraction_ = static_cast<std::uint32_t>((m - static_cast<float>(whole_)) * 0x1p23F);
}

float PowerSum::slope() const noexcept {
    return static_cast<float>(whole_) + static_cast<float>(fraction_) * 0x1p-23F;
}

PowerSum::Power PowerSum::power_of(float range) const noexcept {
    // Only the mantissa is raised in floating point, so nothing can overflow.
    float value = mantissa_of(range);
    raise(value, whole_);
    int extra = 0;
    if (fraction_ != 0) value *= fractional_power(range, extra);
    Power power = scaled(range, value);
    power.exponent += static_cast<std::uint32_t>(extra);
    return power;
}

void PowerSum::add(float range, bool full) noexcept {
    Power power = power_of(range);
    if (!full) --power.exponent;
    const std::uint32_t bucket = power.exponent >> bucket_bits;
    if (bucket > top_) reach(bucket);
    if (top_ - bucket < buckets) deposit(top_ - bucket, power);
}

float PowerSum::fractional_power(float range, int& exponent) const noexcept {
    // The fraction times the range's exponent, in integers: a float would round it.
    const std::uint32_t product = fraction_ * static_cast<std::uint32_t>(exponent_of(range) + 128) +
                                  128 * ((1U << fraction_bits) - fraction_);
    exponent = static_cast<int>(product >> fraction_bits) - 128;
    const auto rest = static_cast<float>(product & ((1U << fraction_bits) - 1));
    return math::exp((static_cast<float>(fraction_) * math::log(mantissa_of(range)) +
                      rest * static_cast<float>(ln2)) *
                     0x1p-23F);
}

void PowerSum::reach(std::uint32_t bucket) noexcept {
    if (bucket <= top_) return;
    const std::uint32_t rise = bucket - top_;
    for (std::uint32_t place = buckets; place-- > 0;) {
        low_[place] = place >= rise ? low_[place - rise] : 0;
        high_[place] = place >= rise ? high_[place - rise] : 0;
    }
    top_ = bucket;
}

double PowerSum::log() const noexcept {
    double sum = 0.0;
    for (std::uint32_t place = buckets; place-- > 0;) {
        sum = sum * 0x1p-32 + (high_[place] * 0x1p64 + static_cast<double>(low_[place]));
    }
    return math::log(sum) +
           (static_cast<int>(top_ << bucket_bits) - exponent_bias - fraction_bits) * ln2;
}

}  // namespace sparcap::detail
