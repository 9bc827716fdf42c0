#pragma once
#include <string>

#include "call.hpp"
#include "parameters.hpp"

namespace sparcap::discon {

/// How one input of the Monitor is read from the swap array. A default one is always missing.
class Measurement {
public:
    Measurement() = default;
    /// Finds the channel among the parameters' or OpenFAST's names. Throws std::runtime_error if
    /// the host does not have it, or its unit does not convert to `unit`.
    Measurement(const std::string& name, const std::string& unit, const Parameters& parameters,
                const Call& call);

    float read(const Call& call) const;

private:
    enum class Reading { as_given, edgewise, flapwise, within_a_turn };

    int record_ = 0;
    Reading reading_ = Reading::as_given;
    int blade_ = 0;  // From 0, for the moments that turn with its pitch.
    double factor_ = 1.0;
};

}  // namespace sparcap::discon
