#include "limit_watch.hpp"

#include "access.hpp"

namespace sparcap::detail {

void LimitWatch::hold(Limit& limit, float peak) noexcept {
    if (peak == limit.offered) return;
    Event finished;
    const auto outcome = limit.declusterer.offer({peak, clock}, settings.decluster_steps, finished);
    if (outcome == Declusterer::Outcome::released) file(finished, limit);
    limit.held_state = open_window;
}

SPARCAP_NOINLINE void LimitWatch::file(Event event, const Limit& limit) noexcept {
    const auto index = static_cast<std::uint16_t>(&limit - limits);
    if (limit.held_state != open_window || !binned()) {
        const std::uint32_t state = limit.held_state == open_window ? mode : limit.held_state;
        records[state * limit_count + index].add(event, limit.level);
        return;
    }
    wait(event, index, open_window);
}

void LimitWatch::wait(Event event, std::uint16_t limit, std::uint16_t state) noexcept {
    // The ring holds a whole window's events, so when it is full the first has its state.
    if (waiting_count == waiting_capacity) file_first_waiting();
    waiting_at(waiting_count++) = {event, limit, state};
}

void LimitWatch::file_first_waiting() noexcept {
    const WaitingEvent& first = waiting[first_waiting];
    const std::uint32_t state = first.state == open_window ? current_state() : first.state;
    records[state * limit_count + first.limit].add(first.event, limits[first.limit].level);
    first_waiting = (first_waiting + 1) % waiting_capacity;
    --waiting_count;
}

void LimitWatch::take_row(const float* values) noexcept {
    if (with_gaidai_xing && merger != nullptr) {
        merger->push(values, counts + (binned() ? states() : mode) * merger->order_count());
    }
    if (!binned()) return;
    // One a step, so that the end of a window is no burst.
    if (waiting_count > 0 && waiting[first_waiting].state != open_window) file_first_waiting();
    window.push(values[settings.state_channel]);
}

/// The farthest value of a swing towards the limit that no turn has reported yet; otherwise NaN.
float LimitWatch::unconfirmed_extreme(const Limit& limit) const noexcept {
    const float extreme = Access::next_turn(channels[limit.channel].turns, limit.sign);
    return extreme == limit.offered ? not_a_number : extreme;
}

std::uint64_t LimitWatch::unsettled_valid_steps(const Limit& limit) const noexcept {
    return unsettled_steps - (channels[limit.channel].screen.rejected() - limit.settled_rejections);
}

std::uint32_t LimitWatch::current_state() const noexcept {
    // The mean of a window's first moments says little about it.
    const bool too_short = follows_a_window != 0 && unsettled_steps < window_steps / 4;
    if (window.count() == 0 || too_short) return mode * bins + last_bin;
    const float mean = window.mean();
    std::uint32_t bin = 0;
    while (bin + 1 < bins && mean >= edges[bin]) ++bin;
    return mode * bins + bin;
}

void LimitWatch::end_window() noexcept {
    if (unsettled_steps == 0) return;
    const auto state = static_cast<std::uint16_t>(current_state());
    for (std::uint32_t i = 0; records != nullptr && i < limit_count; ++i) {
        Limit& limit = limits[i];
        // A load that was reached in this state must not be counted in the next.
        if (const float extreme = unconfirmed_extreme(limit); !is_nan(extreme)) {
            take_peak(limit, extreme);
            limit.offered = extreme;
        }
        if (limit.held_state == open_window) limit.held_state = state;
        records[state * limit_count + i].valid_steps += unsettled_valid_steps(limit);
        limit.settled_rejections = channels[limit.channel].screen.rejected();
    }
    for (std::uint32_t i = waiting_count; i > 0 && waiting_at(i - 1).state == open_window; --i) {
        waiting_at(i - 1).state = state;
    }
    for (std::uint32_t i = 0;
         with_gaidai_xing && merger != nullptr && binned() && i < merger->order_count(); ++i) {
        gaidai_xing::Counts& open = counts[states() * merger->order_count() + i];
        counts[state * merger->order_count() + i].add(open);
        new (&open) gaidai_xing::Counts();
    }

    if (binned() && window.count() == 0) ++unclassified_windows;
    state_steps[state] += unsettled_steps;
    unsettled_steps = 0;
    last_bin = state % bins;
    follows_a_window = 1;
    window = WindowStatistics();
}

void LimitWatch::flush() noexcept {
    if (records == nullptr) return;
    for (std::uint32_t i = 0; i < limit_count; ++i) {
        if (Event held; limits[i].declusterer.release(held)) file(held, limits[i]);
    }
    while (waiting_count > 0) file_first_waiting();
}

void LimitWatch::gap(std::uint32_t missing_steps) noexcept {
    end_window();
    follows_a_window = 0;
    // A later peak joins a held event only across a short gap: one missing hour splits no storm.
    clock +=
        missing_steps <= settings.decluster_steps ? missing_steps : settings.decluster_steps + 1;
    if (with_gaidai_xing && merger != nullptr) merger->gap();
}

std::uint64_t LimitWatch::steps_in(std::uint32_t state) const noexcept {
    return state_steps[state] + (state == current_state() ? unsettled_steps : 0);
}

void LimitWatch::read_record(std::uint32_t state, std::uint32_t index,
                             LimitRecord& record) const noexcept {
    const Limit& limit = limits[index];
    const bool is_current = state == current_state();
    const auto add = [&](Event event, std::uint16_t its_state) {
        if (its_state == open_window ? is_current : its_state == state)
            record.add(event, limit.level);
    };
    record = records[state * limit_count + index];
    if (is_current) record.valid_steps += unsettled_valid_steps(limit);
    for (std::uint32_t i = 0; i < waiting_count; ++i) {
        const WaitingEvent& next = waiting_at(i);
        if (next.limit == index) add(next.event, next.state);
    }

    Declusterer declusterer = limit.declusterer;
    std::uint16_t held_state = limit.held_state;
    Event finished;
    if (const float extreme = unconfirmed_extreme(limit); !is_nan(extreme)) {
        const auto outcome =
            declusterer.offer({extreme, clock}, settings.decluster_steps, finished);
        if (outcome == Declusterer::Outcome::released) add(finished, held_state);
        if (outcome != Declusterer::Outcome::ignored) held_state = open_window;
    }
    if (declusterer.release(finished)) add(finished, held_state);
}

const gaidai_xing::Counts* LimitWatch::open_counts(std::uint32_t state,
                                                   std::uint32_t order) const noexcept {
    if (!binned() || state != current_state()) return nullptr;
    return &counts[states() * merger->order_count() + order];
}

}  // namespace sparcap::detail
