#pragma once
#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <random>
#include <vector>

#include "measured_state.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"
#include "support/plain_rainflow.hpp"

namespace sparcap::test {

using Floats = std::vector<float>;

inline DamageModel class_d(double mpa_per_unit = 1) {
    DamageModel model;
    EXPECT_EQ(dnv_curve("dnv-d-air", model.curve), Status::ok);
    model.mpa_per_unit = mpa_per_unit;
    return model;
}

inline FatigueSettings settings_of(const Floats& slopes, const DamageModel* model = nullptr) {
    FatigueSettings settings;
    std::copy(slopes.begin(), slopes.end(), settings.slopes);
    settings.damage = model;
    return settings;
}

class Counter : public FatigueCounter {
public:
    explicit Counter(const FatigueSettings& settings, const Floats& samples = {},
                     std::uint32_t capacity = 16384)
        : residue_(capacity) {
        EXPECT_EQ(init(settings, residue_.data(), capacity), Status::ok);
        for (const float sample : samples) push(sample);
    }

private:
    Floats residue_;
};

/// Every cycle of a record, the open ones included.
template <std::uint32_t Capacity = 16384>
CycleCounts counts_of(const Floats& samples) {
    Rainflow<Capacity> rainflow;
    CycleCounts counts;
    const auto add = [&](const Cycle& cycle) { counts[cycle.range()] += cycle.full ? 1 : 0.5; };
    for (const float sample : samples) rainflow.push(sample, add);
    rainflow.open_cycles(add);
    return counts;
}

/// The bits of all that a counter has measured, and of what it makes of that.
class Fingerprint {
public:
    explicit Fingerprint(const FatigueCounter& counter) {
        detail::Access::Testing::measured(counter, *this);
        (*this)(counter.cycles(), counter.del(0, 1), counter.del(1, 1), counter.damage());
    }

    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (add(fields), ...);
    }

    std::vector<std::uint64_t> words;

private:
    template <typename Field, std::size_t Count>
    void add(const Field (&fields)[Count]) {
        for (const Field& field : fields) add(field);
    }

    template <typename Field>
    void add(Field field) {
        field += Field{0};  // Which of two equal zeros stays in the residue shows in no result.
        std::memcpy(&words.emplace_back(), &field, sizeof field);
    }
};

/// Pushes blocks whose sizes cycle through `sizes`, which are above 0.
inline void push_in_blocks(FatigueCounter& counter, const Floats& samples,
                           const std::vector<std::size_t>& sizes) {
    for (std::size_t done = 0, nth = 0; done < samples.size(); ++nth) {
        const std::size_t size = std::min(sizes[nth % sizes.size()], samples.size() - done);
        // A copy, so that a sanitizer sees a read past either end.
        const Floats block(samples.data() + done, samples.data() + done + size);
        counter.push(block.data(), size);
        done += size;
    }
}

/// Stretches of the kinds that trouble a counter. All are whole numbers, so ranges are exact.
inline Floats awkward_signal(std::uint32_t seed, std::size_t size) {
    std::mt19937 random(seed);
    const auto within = [&](int reach) {
        return static_cast<int>(random() % (2 * reach + 1)) - reach;
    };
    Floats samples;
    for (int level = 0, speed = 0; samples.size() < size;) {
        const auto kind = random() % 7;
        const int length = 1 + static_cast<int>(random() % (random() % 4 == 0 ? 3000 : 100));
        const int reach = 1 << random() % 12;
        for (int i = 0; i < length; ++i) {
            const int sign = i % 2 == 0 ? 1 : -1;
            speed = speed * 7 / 8 + within(reach) - level / 8;
            const int next[] = {within(reach),       level + within(1),  level,
                                sign * (length - i), sign * (reach + i), sign * reach,
                                level + speed};
            level = next[kind];
            samples.push_back(static_cast<float>(level));
        }
    }
    samples.resize(size);
    return samples;
}

/// A signal and a way to count it, both drawn from a seed.
struct Trial {
    Floats samples;
    DamageModel model;
    FatigueSettings settings;
    std::uint32_t capacity;

    Trial(std::uint32_t seed, std::size_t size) : samples(awkward_signal(seed, size)) {
        std::mt19937 random(seed);
        const auto one_of = [&](auto... choices) {
            const std::common_type_t<decltype(choices)...> all[] = {choices...};
            return all[random() % sizeof...(choices)];
        };
        const float scale = one_of(1.0F, 0.1F, -0.37F, 1e-25F, 1e30F, 1e-41F);
        for (float& sample : samples) sample *= scale;
        for (int bad = one_of(0, 0, 1, 5); bad > 0 && size > 0; --bad) {
            const float sample = one_of(NAN, -NAN, INFINITY, -3e38F, 1e12F, -0.0F);
            samples[random() % size] = sample;
        }
        const float unit = std::fabs(scale);
        model = class_d(one_of(1.0, 0.05) / unit);
        model.curve.cutoff_mpa = one_of(0.0, 0.0, 20.0, 100.0);
        model.curve.knee_cycles = one_of(1e7, 1e7, 0.0);
        model.ultimate_mpa = one_of(0.0, 0.0, 0.0, 500.0);
        settings =
            settings_of({one_of(4.0F, 1.0F, 3.0F, 5.0F), one_of(10.0F, 32.0F, 3.5F)}, &model);
        settings.hysteresis = one_of(0.0F, 0.0F, 0.0F, 2.0F, 500.0F) * unit;
        settings.screen.high = one_of(Screen::largest, Screen::largest, 3000 * unit);
        settings.screen.stuck_after = one_of(0U, 0U, 0U, 1U, 5U, 90U, 2500U);
        settings.screen.drop_stuck = one_of(false, true);
        capacity = one_of(4U, 5U, 32U, 64U, 256U, 300U, 16384U, 16384U);
    }
    Trial(const Trial&) = delete;

    bool same_in_blocks(const std::vector<std::size_t>& sizes) const {
        Counter blocks(settings, {}, capacity);
        push_in_blocks(blocks, samples, sizes);
        return Fingerprint(blocks).words == Fingerprint(Counter(settings, samples, capacity)).words;
    }
};

}  // namespace sparcap::test
