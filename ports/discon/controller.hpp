#pragma once
#include <memory>
#include <string>

#include "call.hpp"
#include "parameters.hpp"

namespace sparcap::discon {

/// The real controller's library, if there is one.
class Controller {
public:
    /// Throws std::runtime_error if it cannot be loaded.
    explicit Controller(const Parameters& parameters);

    /// Calls it with the host's own array, and with its own parameter file in the plug-in's place.
    void forward(const Call& call, bool names_a_checkpoint) const;

private:
    using Entry = void (*)(float*, int*, const char*, char*, char*);

    std::unique_ptr<void, int (*)(void*)> library_;
    Entry entry_ = nullptr;
    std::string parameter_file_;
};

}  // namespace sparcap::discon
