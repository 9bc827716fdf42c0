// The entry point. It forwards every call to the real controller, and lets nothing that goes wrong
// in monitoring become more than a warning.
#include <cfenv>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <utility>

#include "controller.hpp"
#include "files.hpp"
#include "recorder.hpp"

namespace sparcap::discon {
namespace {

/// While this lives, arithmetic is IEEE's default. A Fortran host may flush subnormal numbers,
/// which would change results, or trap on NaN, which would end the run.
class DefaultArithmetic {
public:
    DefaultArithmetic() {
        std::fegetenv(&hosts_);
        std::fesetenv(FE_DFL_ENV);
    }
    DefaultArithmetic(const DefaultArithmetic&) = delete;
    DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;
    ~DefaultArithmetic() { std::fesetenv(&hosts_); }

private:
    std::fenv_t hosts_{};
};

/// False where the host has no room: ROSCO says 2 bytes, and may have only 1.
bool tell_host(const Call& call, const std::string& text) {
    const int room = call.whole(record::message_bytes);
    if (call.message == nullptr || room <= 2) return false;
    std::snprintf(call.message, room, "sparcap: %s", text.c_str());
    return true;
}

std::string settings_beside(const std::string& checkpoint) { return checkpoint + ".sparcap.in"; }
std::string state_beside(const std::string& checkpoint) { return checkpoint + ".sparcap"; }

/// From the first call to the last.
class Run {
public:
    explicit Run(const std::string& parameter_file)
        : parameter_file_(parameter_file),
          parameters_(read_parameters(parameter_file)),
          controller_(parameters_) {}
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    /// Some hosts unload the library without a last call.
    ~Run() {
        guarded([&] { stop(); });
    }

    void serve(const Call& call, int why) {
        // First, since the controller may overwrite measurements.
        guarded([&] { monitor(call, why); });
        controller_.forward(call, why == status::save || why == status::restore);
        // The controller's own message comes first; a warning can wait for the next call.
        if (*call.failure == 0 && !warnings_.empty()) {
            if (tell_host(call, warnings_)) *call.failure = 1;
            warnings_.clear();
        }
    }

private:
    void monitor(const Call& call, int why) {
        if (why == status::first || why == status::restore) start(call, why);
        if (why == status::save) checkpoint(call.file());
        if (why == status::last) stop();
        if (recorder_ && (why == status::first || why == status::step)) recorder_->step(call);
    }

    void start(const Call& call, int why) {
        if (std::exchange(started_, true)) {
            stop();
            throw std::runtime_error(
                "a second first call: give each turbine a copy of the plug-in");
        }
        for (const std::string& fault : parameters_.faults) warn(fault);
        if (!parameters_.faults.empty()) throw std::runtime_error("the parameter file has faults");
        recorder_ = std::make_unique<Recorder>(
            parameters_, call, why == status::restore ? state_beside(call.file()) : "",
            [this](const std::string& text) { warn(text); });
    }

    /// A restart names no parameter file, so the parameters are kept too, monitoring or not.
    void checkpoint(const std::string& name) {
        if (name == parameter_file_) return;  // ROSCO passes on the status, but not the name.
        Parameters kept = parameters_;
        if (recorder_) kept.skip_calls = recorder_->calls_to_skip();
        try {
            replace_file(settings_beside(name), parameters_text(kept));
            std::remove(state_beside(name).c_str());  // That of an earlier run must not be resumed.
            if (recorder_) recorder_->save_as(state_beside(name));
        } catch (const std::runtime_error& error) {
            warn(error.what());
        }
    }

    void stop() {
        if (const std::unique_ptr<Recorder> last = std::move(recorder_)) last->finish();
    }

    template <typename Work>
    void guarded(const Work& work) {
        const DefaultArithmetic arithmetic;
        try {
            work();
        } catch (const std::exception& error) {
            recorder_.reset();
            warn(std::string("monitoring has stopped: ") + error.what());
        }
    }

    void warn(const std::string& text) noexcept {
        std::fprintf(stderr, "sparcap: %s\n", text.c_str());
        if (std::FILE* const log = std::fopen(parameters_.log.c_str(), "ae")) {
            std::fprintf(log, "%s\n", text.c_str());
            std::fclose(log);
        }
        if (warnings_.size() + text.size() + 2 > most_warning_bytes) return;
        if (!warnings_.empty()) warnings_ += "; ";
        warnings_ += text;
    }

    static constexpr std::size_t most_warning_bytes = 8192;

    static std::string with_room() {
        std::string text;
        text.reserve(most_warning_bytes);  // So that a warning needs no more memory.
        return text;
    }

    std::string parameter_file_;
    Parameters parameters_;
    Controller controller_;
    std::string warnings_ = with_room();
    std::unique_ptr<Recorder> recorder_;
    bool started_ = false;
};

/// The interface has no handle, so a loaded library serves one turbine.
std::unique_ptr<Run> run;

void serve(const Call& call) {
    const int why = call.whole(record::status);
    if (why == status::restore) {
        run.reset();
        run = std::make_unique<Run>(settings_beside(call.file()));
    } else if (why == status::first && !run) {
        run = std::make_unique<Run>(call.file());
    }
    if (!run && why == status::last) return;
    if (!run) throw std::runtime_error("there was no first call, so no controller is loaded");
    run->serve(call, why);
    if (why == status::last) run.reset();
}

}  // namespace
}  // namespace sparcap::discon

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void DISCON(float* swap, int* failure, const char* file_name, char* output_name,
                       char* message) {
    const sparcap::discon::Call call{swap, failure, file_name, output_name, message};
    try {
        sparcap::discon::serve(call);
    } catch (const std::exception& error) {
        // Without its controller the turbine must not run.
        std::fprintf(stderr, "sparcap: %s\n", error.what());
        sparcap::discon::tell_host(call, error.what());
        *failure = -1;
    }
}
