#include "system/timeline.hpp"

#include <algorithm>
#include <cmath>

namespace sparcap::tool::system {
namespace {

using radau::stages;

/// For the estimate of a step's error. The step that is kept is some hundred times better.
constexpr double tolerance = 1e-7;
constexpr double smallest_relevant = 1e-25;
/// As a share of the time. A step this short crosses the corner of a law whatever its error.
constexpr double shortest_step = 1e-8;
constexpr std::size_t most_attempts = 50'000;
constexpr std::uint64_t most_work = 4'000'000'000;

/// From whichever probability is known more precisely.
double rise(const Chance& from, const Chance& to) {
    return to.failed < 0.5 ? to.failed - from.failed : from.sound - to.sound;
}

/// What a value's error is measured against: the value itself, or its weight in the mean life.
double scale_of(const Chance& value, bool relative, double mean_sound) {
    const double scale =
        relative ? std::min(value.failed, value.sound) : std::max(value.sound, 1e-4 * mean_sound);
    return tolerance * std::max(scale, smallest_relevant);
}

double hazard_of(const Piece& piece, const Chance& value, double step) {
    if (piece.life && piece.life->rate() > 0.0) return piece.life->rate();
    const double at_once = 1e15 / step;
    return value.sound > 0.0 ? std::clamp(value.density / value.sound, 0.0, at_once) : at_once;
}

}  // namespace

Timeline::Timeline(const Network& network, Side side) : network_(network), side_(side) {
    const std::vector<Piece>& pieces = network.pieces();
    now_.values.resize(pieces.size());
    now_.masses.resize(pieces.size());
    stage_values_.fill(now_.values);
    for (std::uint32_t index = 0; index < pieces.size(); ++index) {
        const Piece& piece = pieces[index];
        if (piece.chain || index + 1 == pieces.size()) watched_.push_back(index);
        if (!piece.chain) {
            evaluate(index, 0.0, now_.values);
            continue;
        }
        now_.masses[index] = piece.chain->start();
        now_.values[index] = piece.chain->output(now_.masses[index], piece.own_side(side));
        for (const std::uint32_t input : piece.inputs) {
            const std::optional<Lifetime>& life = pieces[input].life;
            if (!life || life->rate() == 0.0) watched_.push_back(input);
        }
    }
}

void Timeline::evaluate(std::size_t index, double time, std::vector<Chance>& values) {
    const Piece& piece = network_.pieces()[index];
    if (piece.life) {
        values[index] = piece.life->at(time);
        work_ += piece.life->rate() > 0.0 || piece.constant ? 4 : 100;
    } else if (network_.is_exact() && piece.constant) {
        values[index] = network_.at_start(index);
    } else {
        values[index] = piece.diagram(side_).evaluate(piece.gather(values), scratch_);
        work_ += piece.diagram(side_).decisions.size();
    }
}

double Timeline::advance(Moment& moment, double end, bool relative) {
    const std::vector<Piece>& pieces = network_.pieces();
    const double step = end - moment.time;
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        const Piece& piece = pieces[index];
        if (!piece.chain) {
            for (std::size_t k = 0; k < stages; ++k) {
                evaluate(index, end - (1.0 - radau::points[k]) * step, stage_values_[k]);
            }
            continue;
        }
        std::vector<radau::Values> hazards(piece.inputs.size());
        for (std::size_t i = 0; i < hazards.size(); ++i) {
            for (std::size_t k = 0; k < stages; ++k) {
                const std::uint32_t input = piece.inputs[i];
                hazards[i][k] = hazard_of(pieces[input], stage_values_[k][input], step);
            }
        }
        const auto outputs =
            piece.chain->advance(moment.masses[index], step, hazards, piece.own_side(side_));
        for (std::size_t k = 0; k < stages; ++k) stage_values_[k][index] = outputs[k];
        work_ += 12 * piece.chain->state_count() + 2 * piece.chain->move_count();
    }

    const radau::Values& weights = radau::weights().back();
    for (std::size_t k = 0; k < stages; ++k) {
        moment.life += step * weights[k] * stage_values_[k].back().sound;
    }
    // A density must add up to its probability's rise, which also shows a corner between points.
    double error = 0.0;
    for (const std::uint32_t index : watched_) {
        const Chance& last = stage_values_.back()[index];
        double miss = rise(moment.values[index], last);
        for (std::size_t k = 0; k < stages; ++k) {
            miss -= step * weights[k] * stage_values_[k][index].density;
        }
        error = std::max(error, std::fabs(miss) / scale_of(last, relative, moment.life / end));
    }
    moment.values = stage_values_.back();
    moment.time = end;
    return error;
}

/// So short that next to nothing happens in it, since a law may be singular at 0.
double Timeline::first_step(double limit) const {
    double step = 1e-3 * limit;
    double total_rate = 0.0;
    for (const Piece& piece : network_.pieces()) {
        if (!piece.life || piece.constant) continue;
        const Lifetime& life = *piece.life;
        total_rate += life.rate();
        if (life.rate() > 0.0) continue;
        const double at_start = life.at(0.0).failed;
        const double growth = life.at(std::min(limit, life.horizon())).failed - at_start;
        const double early = growth > 0.0 ? life.quantile(at_start + 1e-9 * growth) : 0.0;
        if (early > 0.0) step = std::min(step, 0.5 * early);
    }
    return std::max(total_rate > 0.0 ? std::min(step, 0.01 / total_rate) : step, 1e-250);
}

void Timeline::take_step(double limit, bool relative) {
    const bool first = now_.time == 0.0;
    if (first) step_ = first_step(limit);
    for (;;) {
        if (++attempts_ > most_attempts || work_ > most_work) throw TooLarge();
        const bool cut_short = now_.time + 1.05 * step_ >= limit;
        const double end = cut_short ? limit : now_.time + step_;
        const double step = end - now_.time;
        Moment next = now_;
        double error = advance(next, end, relative);
        if (network_.has_chains() && (error <= 1.0 || first) && step > shortest_step * end) {
            const std::vector<Chance> in_one_step = next.values;
            next = now_;
            advance(next, now_.time + 0.5 * step, relative);
            advance(next, end, relative);
            for (const std::uint32_t index : watched_) {
                const double miss = std::fabs(rise(in_one_step[index], next.values[index]));
                error =
                    std::max(error, miss / scale_of(next.values[index], relative, next.life / end));
            }
        }
        const bool kept = first || error <= 1.0 || step <= 2.0 * shortest_step * end;
        const double factor = std::clamp(0.85 * std::pow(error, -0.125), first ? 1.0 : 0.2, 4.0);
        if (!kept || !cut_short) step_ = std::max(step * factor, shortest_step * end);
        if (kept) {
            now_ = std::move(next);
            step_ = std::min(step_, 3.0 * end);
            return;
        }
    }
}

const std::vector<Chance>& Timeline::at(double time) {
    if (network_.has_chains()) {
        while (now_.time < time) take_step(time, true);
        return now_.values;
    }
    if (time == 0.0) return now_.values;
    direct_values_.resize(now_.values.size());
    for (std::size_t index = 0; index < direct_values_.size(); ++index) {
        evaluate(index, time, direct_values_);
    }
    return direct_values_;
}

double Timeline::mean_life() {
    // By then all is over, even if each event has waited for all the others.
    double horizon = 0.0;
    for (const Piece& piece : network_.pieces()) {
        if (piece.life) horizon += piece.life->horizon() / piece.slowest_pace;
    }
    horizon = std::min(horizon, 1e300);
    const auto sound = [&] { return now_.values.back().sound; };
    while (now_.time < horizon) {
        if (sound() < 1e-13 && std::fabs(sound()) * now_.time <= 1e-11 * now_.life) break;
        take_step(horizon, false);
    }
    return sound() < 1e-13 ? now_.life : infinity;
}

}  // namespace sparcap::tool::system
