#include "system/chain.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string_view>

#include "system/bdd.hpp"

namespace sparcap::tool::system {
namespace {

using radau::stages;
using radau::Values;

constexpr std::size_t most_state_bytes = 300'000'000;
constexpr std::uint64_t work_for_each_state = 4000;

/// Numbers the states in the order met.
class StateSet {
public:
    std::size_t size() const { return count_; }

    std::uint32_t number_of(const Dynamics::State& state) {
        width_ = state.size();
        if (2 * count_ >= slots_.size()) grow();
        std::uint32_t& slot = slot_of(state.data());
        if (slot == 0) {
            bytes_.insert(bytes_.end(), state.begin(), state.end());
            slot = ++count_;
        }
        return slot - 1;
    }

    void read(std::size_t number, Dynamics::State& state) const {
        state.assign(at(number), at(number + 1));
    }

private:
    const std::uint8_t* at(std::size_t number) const { return bytes_.data() + number * width_; }

    std::uint32_t& slot_of(const std::uint8_t* state) {
        std::size_t index =
            std::hash<std::string_view>()({reinterpret_cast<const char*>(state), width_});
        for (;; ++index) {
            std::uint32_t& slot = slots_[index & (slots_.size() - 1)];
            if (slot == 0 || std::memcmp(at(slot - 1), state, width_) == 0) return slot;
        }
    }

    void grow() {
        slots_.assign(std::max<std::size_t>(64, 4 * slots_.size()), 0);
        for (std::uint32_t number = 0; number < count_; ++number) slot_of(at(number)) = number + 1;
    }

    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint32_t> slots_;  ///< A state's number plus 1; 0 is free.
    std::size_t width_ = 0;
    std::uint32_t count_ = 0;
};

/// The integral from 0 to `end` of the polynomial that is 1 at one point and 0 at the others.
double integral_of_basis(std::size_t point, double end) {
    const double offset = std::sqrt(0.15);  // Three Gauss points are exact for its degree.
    double sum = 0.0;
    for (const auto& [at, weight] :
         {std::pair(0.5 - offset, 5.0), {0.5, 8.0}, {0.5 + offset, 5.0}}) {
        double value = weight / 18.0;
        for (const double other : radau::points) {
            if (other != radau::points[point]) {
                value *= (at * end - other) / (radau::points[point] - other);
            }
        }
        sum += value;
    }
    return sum * end;
}

/// One step of y' = inflow - outflow * y from `start`, with both rates times the step's length.
Values collocate(double start, const Values& inflow, const Values& outflow) {
    std::array<Values, stages> matrix = radau::weights();
    Values y;
    for (std::size_t i = 0; i < stages; ++i) {
        y[i] = start;
        for (std::size_t j = 0; j < stages; ++j) {
            y[i] += matrix[i][j] * inflow[j];
            matrix[i][j] *= outflow[j];
        }
        matrix[i][i] += 1.0;
    }
    // The weights are diagonally stable, so no pivot is zero.
    for (std::size_t k = 0; k < stages; ++k) {
        matrix[k][k] = 1.0 / matrix[k][k];
        for (std::size_t i = k + 1; i < stages; ++i) {
            const double factor = matrix[i][k] * matrix[k][k];
            for (std::size_t j = k + 1; j < stages; ++j) matrix[i][j] -= factor * matrix[k][j];
            y[i] -= factor * y[k];
        }
    }
    for (std::size_t i = stages; i-- > 0;) {
        for (std::size_t j = i + 1; j < stages; ++j) y[i] -= matrix[i][j] * y[j];
        y[i] *= matrix[i][i];
    }
    return y;
}

}  // namespace

const std::array<Values, stages>& radau::weights() {
    static const std::array<Values, stages> table = [] {
        std::array<Values, stages> rows{};
        for (std::size_t i = 0; i < stages; ++i) {
            for (std::size_t j = 0; j < stages; ++j) rows[i][j] = integral_of_basis(j, points[i]);
        }
        return rows;
    }();
    return table;
}

Chain::Chain(Dynamics& dynamics, NodeId output, std::vector<Source> sources,
             std::size_t most_states)
    : sources_(std::move(sources)) {
    explore(dynamics, output, std::min(most_states, most_state_bytes / dynamics.size()));
    sort_states();
}

void Chain::explore(Dynamics& dynamics, NodeId output, std::size_t most_states) {
    StateSet states;
    const auto number_of = [&](Dynamics::State& state) {
        dynamics.forget(state, output);
        return states.number_of(state);
    };

    std::vector<std::uint32_t> certain;
    std::vector<std::uint32_t> uncertain;
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
        const Chance& chance = sources_[source].at_start;
        if (chance.failed > 0.0) (chance.sound > 0.0 ? uncertain : certain).push_back(source);
    }
    if (uncertain.size() > 30 || std::size_t{1} << uncertain.size() > most_states) throw TooLarge();
    for (std::size_t choice = 0; choice < std::size_t{1} << uncertain.size(); ++choice) {
        std::vector<std::uint32_t> failed = certain;
        double mass = 1.0;
        for (std::size_t bit = 0; bit < uncertain.size(); ++bit) {
            const Chance& chance = sources_[uncertain[bit]].at_start;
            const bool fails = (choice >> bit & 1U) != 0;
            if (fails) failed.push_back(uncertain[bit]);
            mass *= fails ? chance.failed : chance.sound;
        }
        Dynamics::State state = dynamics.start(failed);
        const std::uint32_t number = number_of(state);
        start_.resize(states.size());
        start_[number] += mass;
    }

    Dynamics::State state;
    Dynamics::State next;
    for (std::size_t number = 0; number < states.size(); ++number) {
        states.read(number, state);
        first_move_.push_back(static_cast<std::uint32_t>(moves_.size()));
        outcomes_.push_back(dynamics.has_failed(state, output) ? Outcome::failed : Outcome::sound);
        if (dynamics.is_settled(state, output)) continue;
        if (states.size() >= most_states || dynamics.work() > work_for_each_state * most_states) {
            outcomes_.back() = Outcome::unknown;
            exact_ = false;
            continue;
        }
        const std::vector<Pace>& paces = dynamics.paces(state);
        for (std::uint32_t source = 0; source < sources_.size(); ++source) {
            const bool waits = paces[source] == Pace::waiting;
            if (paces[source] == Pace::stopped || (waits && sources_[source].dormancy == 0.0)) {
                continue;
            }
            next = state;
            dynamics.fail(next, source);
            moves_.push_back({number_of(next), 2 * source + (waits ? 1U : 0U)});
        }
    }
    first_move_.push_back(static_cast<std::uint32_t>(moves_.size()));
    start_.resize(states.size());
}

void Chain::sort_states() {
    std::vector<std::uint32_t> entries(state_count());
    for (const Move& move : moves_) ++entries[move.target];
    for (std::uint32_t state = 0; state < state_count(); ++state) {
        if (entries[state] == 0) order_.push_back(state);
    }
    for (std::size_t next = 0; next < order_.size(); ++next) {
        const std::uint32_t state = order_[next];
        for (std::uint32_t i = first_move_[state]; i < first_move_[state + 1]; ++i) {
            if (--entries[moves_[i].target] == 0) order_.push_back(moves_[i].target);
        }
    }
}

Chance Chain::output(const std::vector<double>& masses, Side side) const {
    Chance sum{0.0, 0.0, not_a_number};
    for (std::size_t state = 0; state < state_count(); ++state) {
        (counts_as_failed(state, side) ? sum.failed : sum.sound) += masses[state];
    }
    return sum;
}

std::array<Chance, stages> Chain::advance(std::vector<double>& masses, double step,
                                          const std::vector<Values>& hazards, Side side) const {
    std::vector<Values> rates(2 * sources_.size());
    for (std::size_t rate = 0; rate < rates.size(); ++rate) {
        const double factor = rate % 2 == 1 ? sources_[rate / 2].dormancy : 1.0;
        for (std::size_t k = 0; k < stages; ++k)
            rates[rate][k] = step * factor * hazards[rate / 2][k];
    }
    std::array<Chance, stages> sums;
    sums.fill({0.0, 0.0, 0.0});
    std::vector<Values> inflows(state_count());
    for (const std::uint32_t state : order_) {
        const Move* begin = moves_.data() + first_move_[state];
        const Move* end = moves_.data() + first_move_[state + 1];
        Values outflow{};
        for (const Move* move = begin; move != end; ++move) {
            for (std::size_t k = 0; k < stages; ++k) outflow[k] += rates[move->rate][k];
        }
        const Values y = collocate(masses[state], inflows[state], outflow);
        // Subnormal numbers are slow, and far below any result.
        masses[state] = std::fabs(y.back()) > 1e-250 ? y.back() : 0.0;
        for (const Move* move = begin; move != end; ++move) {
            for (std::size_t k = 0; k < stages; ++k) {
                inflows[move->target][k] += rates[move->rate][k] * y[k];
            }
        }
        const bool failed = counts_as_failed(state, side);
        for (std::size_t k = 0; k < stages; ++k) {
            (failed ? sums[k].failed : sums[k].sound) += y[k];
            if (failed) sums[k].density += (inflows[state][k] - outflow[k] * y[k]) / step;
        }
    }
    return sums;
}

}  // namespace sparcap::tool::system
