#pragma once
#include "screen_inline.hpp"

#include "../math/bits.hpp"
#include "turning_points_inline.hpp"

namespace sparcap::detail {

/// Screen::accept and then TurningPoints::push, in fewer comparisons than the two take apart.
struct Intake {
    /// Calls sink(Turn) if the sample confirms a turn. Returns whether it was accepted.
    /// `Plain` promises that there is no hysteresis.
    template <bool Plain, typename Sink>
    SPARCAP_INLINE static bool push(Screen& screen, TurningPoints& turns, float sample,
                                    const Sink& sink) noexcept {
        // The extreme was accepted, so a sample can pass only the bound on its own side of it.
        if (sample > turns.extreme_) {
            if (SPARCAP_USUALLY(sample <= screen.settings_.high) &&
                move<+1, Plain>(screen, turns, sample, sink)) {
                return true;
            }
        } else if (SPARCAP_USUALLY(sample < turns.extreme_)) {
            if (SPARCAP_USUALLY(sample >= screen.settings_.low) &&
                move<-1, Plain>(screen, turns, sample, sink)) {
                return true;
            }
        }
        // Without hysteresis few samples come this far, so calls cost less than their code would.
        if (!(Plain ? screen.accept(sample) : screen.accept_inline(sample))) return false;
        const TurningPoints::Turn turn = Plain ? turns.push(sample) : turns.push_inline(sample);
        if (turn.kind != TurningPoints::Kind::none) sink(turn);
        return true;
    }

private:
    /// Takes a sample that goes on or turns back, neither of which can repeat the last one.
    /// Returns false, changing nothing, for any other.
    template <int Way, bool Plain, typename Sink>
    SPARCAP_INLINE static bool move(Screen& screen, TurningPoints& turns, float sample,
                                    const Sink& sink) noexcept {
        using Kind = TurningPoints::Kind;
        const auto advance = [&] {
            screen.last_ = turns.last_ = turns.extreme_ = sample;
            screen.repeats_ = 0;
        };
        const float extreme = turns.extreme_;
        const std::uint32_t direction = bits_of(turns.direction_);
        if (SPARCAP_USUALLY(direction == bits_of(Way))) {
            advance();
            return true;
        }
        const float retreat = Way > 0 ? sample - extreme : extreme - sample;
        if (SPARCAP_RARELY(direction != bits_of(-Way))) return false;
        if (SPARCAP_RARELY(!Plain && !(retreat > turns.hysteresis_))) return false;
        advance();
        turns.direction_ = Way;
        if (SPARCAP_RARELY(Way > 0 && extreme < turns.min_)) turns.min_ = extreme;
        if (SPARCAP_RARELY(Way < 0 && extreme > turns.max_)) turns.max_ = extreme;
        sink(TurningPoints::Turn{Way > 0 ? Kind::valley : Kind::peak, extreme});
        return true;
    }
};

}  // namespace sparcap::detail
