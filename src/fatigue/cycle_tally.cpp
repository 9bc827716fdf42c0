#include "power_sum_inline.hpp"

#include "range_spectrum_inline.hpp"
#include "sparcap/fatigue/cycle_tally.hpp"
#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {

constexpr double ln10 = 2.302585092994045684;

/// Any sink for cycles, so that every reader shares one copy of RainflowStack::open_cycles.
class AnySink {
public:
    template <typename Sink>
    explicit AnySink(const Sink* sink) noexcept
        : sink_(sink), call_([](const void* erased, const Cycle& cycle) {
              (*static_cast<const Sink*>(erased))(cycle);
          }) {}

    SPARCAP_NOINLINE void feed(const RainflowStack& stack,
                               const TurningPoints::Open& open) const noexcept {
        stack.open_cycles(open, [this](const Cycle& cycle) { call_(sink_, cycle); });
    }

private:
    const void* sink_;
    void (*call_)(const void*, const Cycle&);
};

template <typename Sink>
void for_each_open(const RainflowStack& stack, const TurningPoints::Open& open,
                   const Sink& sink) noexcept {
    AnySink(&sink).feed(stack, open);
}

/// One copy for all sums. The range comes as bits, which is how it is taken apart.
SPARCAP_NOINLINE void add_to(PowerSum& sum, std::uint32_t range) noexcept {
    sum.add_full(bit_cast<float>(range));
}

}  // namespace

Status CycleTally::init(float* residue, std::uint32_t capacity, PowerSum* sums,
                        std::uint32_t slopes, const DamageModel* model) noexcept {
    if (model != nullptr && validate(*model) != Status::ok) return Status::bad_argument;
    if (const Status status = stack_.init(residue, capacity); status != Status::ok) return status;
    sums_ = sums;
    slopes_ = slopes;
    miner_ = Miner();
    spectrum_ = RangeSpectrum();
    if (model == nullptr) return Status::ok;

    const SnCurve& curve = model->curve;
    const double thickness = std::max(1.0, model->thickness_mm / curve.reference_thickness_mm);
    const double stress =
        model->mpa_per_unit * model->scf * math::pow(thickness, curve.thickness_exponent);
    const double design_stress = stress * model->safety_factor;
    const bool has_knee = curve.knee_cycles > 0.0;
    for (int segment = 0; segment < 2; ++segment) {
        const bool second = has_knee && segment == 1;
        const auto m = static_cast<float>(second ? curve.m2 : curve.m);
        miner_.segments[segment].init(m);
        log_damage_per_sum_[segment] = double{m} * math::log(design_stress) -
                                       (second ? curve.log_a2 : curve.log_a) * ln10 +
                                       math::log(model->design_fatigue_factor);
    }
    if (has_knee) {
        const double log_knee = (curve.log_a * ln10 - math::log(curve.knee_cycles)) / curve.m;
        miner_.knee = static_cast<float>(math::exp(log_knee) / design_stress);
    }
    miner_.cutoff = magnitude(static_cast<float>(curve.cutoff_mpa / design_stress));
    miner_.ultimate = static_cast<float>(model->ultimate_mpa / stress);
    miner_.enabled = true;
    prior_damage_ = model->prior_damage;
    return Status::ok;
}

SPARCAP_NOINLINE void CycleTally::Miner::add(const Cycle& cycle) noexcept {
    float range = magnitude(cycle.from - cycle.to);
    if (ultimate > 0.0F) {
        const float reserve = 1.0F - magnitude(cycle.mean()) / ultimate;
        // Past the ultimate stress Goodman has no answer: the cycle is flagged, and not corrected.
        if (reserve > 0.0F) {
            range = std::min(range / reserve, std::numeric_limits<float>::max());
        } else {
            ++overloads;
        }
    }
    if (range >= cutoff) segments[range >= knee ? 0 : 1].add(range, cycle.full);
}

SPARCAP_NOINLINE void CycleTally::add(const Cycle& cycle) noexcept {
    const float range = magnitude(cycle.from - cycle.to);
    spectrum_.add(range, cycle.full ? 2 : 1);
    for (std::uint32_t i = 0; i < slopes_; ++i) sums_[i].add(range, cycle.full);
    if (miner_.enabled) miner_.add(cycle);
}

SPARCAP_INLINE void CycleTally::add_full(float range) noexcept {
    spectrum_.add_inline(range, 2);
    PowerSum* sum = sums_;
    for (std::uint32_t left = slopes_; left > 0; --left) add_to(*sum++, bits_of(range));
    if (!miner_.enabled) return;
    // None of these is negative, so their bits are in their order, and are quicker to compare.
    if (bits_of(range) < bits_of(miner_.cutoff)) return;
    add_to(bits_of(range) < bits_of(miner_.knee) ? miner_.segments[1] : miner_.segments[0],
           bits_of(range));
}

SPARCAP_NOINLINE void CycleTally::push_to_full_stack(float reversal) noexcept {
    add(stack_.make_room(reversal));
}

SPARCAP_NOINLINE void CycleTally::close_with_means(float reversal) noexcept {
    while (stack_.closed_by(reversal)) add(stack_.pop_cycle());
    stack_.append(reversal);
}

SPARCAP_NOINLINE void CycleTally::close_and_push(float reversal) noexcept {
    if (SPARCAP_RARELY(bits_of(miner_.ultimate) != 0)) return close_with_means(reversal);
    do {
        const Cycle cycle = stack_.pop_cycle();
        add_full(magnitude(cycle.from - cycle.to));
    } while (SPARCAP_RARELY(stack_.closed_by(reversal)));
    stack_.append(reversal);
}

SPARCAP_INLINE void CycleTally::push_open(float reversal) noexcept {
    if (SPARCAP_RARELY(stack_.size_ == stack_.capacity_)) return push_to_full_stack(reversal);
    stack_.append(reversal);
}

// Half of all reversals close nothing. Kept apart, they save and restore no registers.
void CycleTally::push(float reversal) noexcept {
    stack_.closed_by(reversal) ? close_and_push(reversal) : push_open(reversal);
}

void CycleTally::push_peak(float reversal) noexcept {
    const float* const top = stack_.points_ + stack_.size_;
    const bool closes = stack_.size_ >= 3 && reversal >= top[-2] && top[-1] >= top[-3];
    closes ? close_and_push(reversal) : push_open(reversal);
}

void CycleTally::push_valley(float reversal) noexcept {
    const float* const top = stack_.points_ + stack_.size_;
    const bool closes = stack_.size_ >= 3 && reversal <= top[-2] && top[-1] <= top[-3];
    closes ? close_and_push(reversal) : push_open(reversal);
}

double CycleTally::cycles(const Open& open) const noexcept {
    std::uint64_t halves = spectrum_.half_cycles();
    for_each_open(stack_, open, [&](const Cycle& cycle) { halves += cycle.full ? 2 : 1; });
    return 0.5 * static_cast<double>(halves);
}

float CycleTally::slope(std::uint32_t index) const noexcept {
    return index < slopes_ ? sums_[index].slope() : not_a_number;
}

double CycleTally::del(std::uint32_t slope, double equivalent_cycles,
                       const Open& open) const noexcept {
    if (slope >= slopes_) return unknown;
    PowerSum sum = sums_[slope];
    for_each_open(stack_, open, [&](const Cycle& cycle) { sum.add(cycle.range(), cycle.full); });
    const double log_sum = sum.log();
    if (!is_finite(log_sum)) return 0.0;
    if (!is_positive(equivalent_cycles)) return unknown;
    return math::exp((log_sum - math::log(equivalent_cycles)) / double{sum.slope()});
}

CycleTally::Damage CycleTally::damage(const Open& open) const noexcept {
    if (!miner_.enabled) return {unknown, 0, {}};
    Miner miner = miner_;
    for_each_open(stack_, open, [&](const Cycle& cycle) { miner.add(cycle); });
    Damage damage{prior_damage_, miner.overloads, {}};
    for (int i = 0; i < 2; ++i) {
        damage.segments[i] = math::exp(miner.segments[i].log() + log_damage_per_sum_[i]);
        damage.miner += damage.segments[i];
    }
    return damage;
}

RangeSpectrum CycleTally::spectrum(const Open& open) const noexcept {
    RangeSpectrum spectrum = spectrum_;
    for_each_open(stack_, open,
                  [&](const Cycle& cycle) { spectrum.add(cycle.range(), cycle.full ? 2 : 1); });
    return spectrum;
}

}  // namespace sparcap::detail
