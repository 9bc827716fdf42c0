#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "system/lifetime.hpp"

namespace sparcap::tool::system {

enum class Method : std::uint8_t { none, exact, bounds, simulation };

/// NaN where it is not known.
struct Estimate {
    Method method = Method::none;
    double value = not_a_number;
    /// Bounds that are certain, or the 95 % interval of a simulation.
    double low = not_a_number, high = not_a_number;

    static Estimate exactly(double value) { return {Method::exact, value, value, value}; }
};

/// Of one event or gate, at the time asked about and given the evidence.
struct Diagnosis {
    std::string name;
    double probability = not_a_number;
    /// The system's probability of failure, given that this has failed and given that it has not.
    double if_failed = not_a_number, if_sound = not_a_number;
    double birnbaum = not_a_number;  ///< Their difference.

    /// Written so that it is exactly 1 where the system cannot fail without it.
    double system() const {
        if (probability == 0.0 || probability == 1.0)
            return probability == 0.0 ? if_sound : if_failed;
        return probability * if_failed + (1.0 - probability) * if_sound;
    }
    double posterior() const { return share_of(if_failed); }
    double criticality() const { return share_of(birnbaum); }
    double achievement_worth() const { return if_failed / system(); }
    double reduction_worth() const { return system() / if_sound; }

private:
    double share_of(double part) const {
        return (probability == 0.0 ? 0.0 : probability * part) / system();
    }
};

/// The system's course over time.
struct Course {
    std::vector<double> times, probabilities, failure_rates;
    std::vector<double> lows, highs;  ///< Empty where it is exact.
};

struct Finding {
    std::string name;
    double sound_at, failed_by;  ///< Infinite where not known.
};

struct SystemResult {
    std::string top;
    std::optional<double> time;
    bool in_years = false;
    Estimate probability, failure_rate, mttf;

    Method diagnosis = Method::none;  ///< From bounds, the diagnosis is that of the lower one.
    std::vector<Diagnosis> events, gates;
    Course course;

    std::size_t decisions = 0, states = 0, samples = 0;
    std::vector<Finding> evidence;
    std::vector<std::string> files;  ///< Those read, besides the one named.
    std::vector<std::string> warnings;
};

}  // namespace sparcap::tool::system
