#pragma once
#include <memory>

#include "turbine/channels.hpp"
#include "turbine/conditions.hpp"

namespace sparcap::example {

/// Simulates a 5 MW turbine on a floating spar, for demonstrations and not for design.
/// It produces power at mean winds of 3 to 25 m/s and idles outside them.
/// Memory is constant. Objects share nothing, so each thread may run its own.
class Turbine {
public:
    /// Discards a run-in, so that the first row is already stationary. Throws as completed() does.
    explicit Turbine(const Conditions& conditions = {});
    Turbine(Turbine&&) noexcept;
    Turbine& operator=(Turbine&&) noexcept;
    ~Turbine();

    /// Advances by 1 / rate seconds and returns the channels at that instant.
    Row step() noexcept;

    /// Moves the weather linearly to `target` during the next `seconds`; seed and rate stay.
    /// Throws std::invalid_argument, changing nothing, for a bad target or a bad duration.
    void change_to(const Conditions& target, double seconds = 60.0);

private:
    class Model;
    std::unique_ptr<Model> model_;
};

}  // namespace sparcap::example
