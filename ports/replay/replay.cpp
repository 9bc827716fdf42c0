// Runs a bundle over a file of samples, through the C API alone, and prints the digests and costs.
// replay.py prepares its files and turns its lines into JSON.
#include <algorithm>

#include "harness.h"
#include "results_digest.hpp"
#include "sample_file.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::replay {
namespace {

void require(sparcap_status status, const char* subject) {
    if (status != SPARCAP_OK) harness_fail(subject, sparcap_message(status));
}

/// The cost of the calls of one function.
class Meter {
public:
    template <typename Call>
    void operator()(const Call& call) {
        const std::uint32_t instructions = harness_count(call);
        ++calls_;
        total_ += instructions;
        most_ = std::max(most_, instructions);
    }

    /// For a call that returns a status.
    template <typename Call>
    void checked(const char* subject, const Call& call) {
        sparcap_status status = SPARCAP_OK;
        (*this)([&] { status = call(); });
        require(status, subject);
    }

    /// The stack is that of all meters since the last report.
    void report(const char* name) const {
        if (!harness_measures()) return;
        harness_print(name, calls_);
        harness_print("  total", total_);
        harness_print("  max", most_);
        harness_print("  stack_bytes", harness_stack_bytes());
    }

private:
    std::uint64_t calls_ = 0;
    std::uint64_t total_ = 0;
    std::uint32_t most_ = 0;
};

class Replay {
public:
    explicit Replay(const char* bundle_path) {
        std::size_t bundle_bytes = 0;
        std::size_t arena_bytes = 0;
        const void* const bundle = harness_load(bundle_path, &bundle_bytes);
        require(sparcap_sizes(bundle, bundle_bytes, &arena_bytes, &buffer_bytes_), bundle_path);
        harness_print("bundle_bytes", bundle_bytes);
        harness_print("ram_bytes", arena_bytes);
        harness_print("snapshot_bytes", buffer_bytes_);

        void* const arena = take_dirty(arena_bytes);
        buffer_ = take_dirty(buffer_bytes_);
        Meter init;
        init.checked(bundle_path, [&] {
            return sparcap_init(bundle, bundle_bytes, arena, arena_bytes, &monitor_);
        });
        init.report("init");
    }

    void feed(SampleFile& file) {
        const std::uint32_t inputs = summary().inputs;
        auto* const row = static_cast<float*>(harness_take(inputs * sizeof(float)));
        sparcap_monitor* const monitor = monitor_;
        Meter step;
        Meter interruption;
        while (!file.at_end()) {
            const std::uint32_t kind = file.u32();
            if (kind == SampleFile::rows) {
                for (std::uint32_t rows = file.u32(); rows > 0; --rows) {
                    file.read_row(row, inputs);
                    step([=] { sparcap_step(monitor, row); });
                }
            } else if (kind == SampleFile::gap) {
                const std::uint64_t missing = file.u64();
                interruption([=] { sparcap_gap(monitor, missing); });
            } else if (kind == SampleFile::mode) {
                const std::uint32_t mode = file.u32();
                interruption.checked("a mode", [=] { return sparcap_set_mode(monitor, mode); });
            } else {
                file.fail("has a record of an unknown kind");
            }
        }
        step.report("step");
        interruption.report("gap_or_mode");
    }

    void conclude() {
        harness_print("samples", summary().samples);
        Meter copy;
        copy([this] { take_snapshot(); });
        copy.report("snapshot");
        harness_print_hex("digest", sparcap_digest(snapshot_));

        Meter slice;
        for (bool done = false; !done;) slice([&] { done = sparcap_assess(snapshot_); });
        slice.report("assessment");
        harness_print_hex("results_digest", results_digest(snapshot_));
    }

private:
    /// A controller's memory need not start as zeros.
    static void* take_dirty(std::size_t bytes) {
        return std::memset(harness_take(bytes), 0xA5, bytes);
    }

    void take_snapshot() {
        require(sparcap_take_snapshot(monitor_, buffer_, buffer_bytes_, &snapshot_), "a snapshot");
    }

    sparcap_summary summary() {
        take_snapshot();
        sparcap_summary result;
        require(sparcap_get_summary(snapshot_, &result), "the summary");
        return result;
    }

    sparcap_monitor* monitor_ = nullptr;
    sparcap_snapshot* snapshot_ = nullptr;
    void* buffer_ = nullptr;
    std::size_t buffer_bytes_ = 0;
};

}  // namespace
}  // namespace sparcap::replay

int main(int argc, char** argv) {
    using namespace sparcap::replay;
    if (argc != 3) harness_fail("usage", "replay BUNDLE SAMPLES");
    Replay replay(argv[1]);
    SampleFile samples(argv[2]);
    replay.feed(samples);
    replay.conclude();
    if (harness_measures()) {
        harness_print("code_bytes", harness_library_bytes());
        harness_print("runtime_bytes", harness_runtime_bytes());
    }
    return 0;
}
