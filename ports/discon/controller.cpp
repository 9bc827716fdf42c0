#include "controller.hpp"

#include <dlfcn.h>

#include <stdexcept>

namespace sparcap::discon {
namespace {

const void* library_holding(const void* address) {
    Dl_info place{};
    return dladdr(address, &place) != 0 ? place.dli_fbase : nullptr;
}

}  // namespace

Controller::Controller(const Parameters& parameters)
    : library_(nullptr, dlclose), parameter_file_(parameters.controller_parameters) {
    if (parameters.controller.empty()) return;
    // Lazily, as hosts do: a controller may refer to what it never calls.
    library_.reset(dlopen(parameters.controller.c_str(), RTLD_LAZY | RTLD_LOCAL));
    if (!library_)
        throw std::runtime_error(std::string("cannot load the controller: ") + dlerror());
    void* const symbol = dlsym(library_.get(), parameters.controller_entry.c_str());
    if (symbol == nullptr) {
        throw std::runtime_error(parameters.controller + " has no " + parameters.controller_entry);
    }
    static const char here = 0;
    if (library_holding(symbol) == library_holding(&here)) {
        throw std::runtime_error(parameters.controller + " is this plug-in, not a controller");
    }
    entry_ = reinterpret_cast<Entry>(symbol);
}

void Controller::forward(const Call& call, bool names_a_checkpoint) const {
    if (entry_ == nullptr) return;
    if (names_a_checkpoint) {
        entry_(call.swap, call.failure, call.file_name, call.output_name, call.message);
        return;
    }
    const float hosts_length = call[record::file_name_bytes];
    call[record::file_name_bytes] = static_cast<float>(parameter_file_.size() + 1);
    entry_(call.swap, call.failure, parameter_file_.c_str(), call.output_name, call.message);
    call[record::file_name_bytes] = hosts_length;
}

}  // namespace sparcap::discon
