// Runs a bundle over a file of samples, through the C API alone, and prints the digests and costs.
// replay.py prepares its files and turns its lines into JSON.
#include <algorithm>

#include "harness.h"
#include "results_digest.hpp"
#include "sample_file.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::replay {
namespace {

#ifdef REPLAY_WITHOUT_STATES
constexpr bool with_states = false;
#else
constexpr bool with_states = true;
#endif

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

    void resume(const char* path) {
        std::size_t bytes = 0;
        const void* const checkpoint = harness_load(path, &bytes);
        Meter restore;
        restore.checked(path,
                        [&] { return sparcap_restore(monitor_, checkpoint, bytes, nullptr); });
        restore.report("restore");
    }

    void save(const char* path) {
        take_snapshot();
        const std::size_t bytes = sparcap_checkpoint_bytes(snapshot_);
        void* const checkpoint = take_dirty(bytes);
        Meter write;
        write.checked(path, [&] { return sparcap_write_checkpoint(snapshot_, checkpoint, bytes); });
        write.report("checkpoint");
        harness_print("checkpoint_bytes", bytes);
        harness_save(path, checkpoint, bytes);
    }

    /// Takes the samples from number `start` up to `stop`, each with the gap or mode before it.
    void feed(SampleFile& file, std::uint64_t start, std::uint64_t stop) {
        const std::uint32_t inputs = summary().inputs;
        auto* const row = static_cast<float*>(harness_take(inputs * sizeof(float)));
        sparcap_monitor* const monitor = monitor_;
        Meter step;
        Meter interruption;
        for (std::uint64_t next = 0; next < stop && !file.at_end();) {
            const std::uint32_t kind = file.u32();
            if (kind == SampleFile::rows) {
                for (std::uint32_t rows = file.u32(); rows > 0 && next < stop; --rows) {
                    file.read_row(row, inputs);
                    if (next++ >= start) step([=] { sparcap_step(monitor, row); });
                }
            } else if (kind == SampleFile::gap) {
                const std::uint64_t missing = file.u64();
                if (next >= start) interruption([=] { sparcap_gap(monitor, missing); });
            } else if (kind == SampleFile::mode) {
                const std::uint32_t mode = file.u32();
                if (next < start) continue;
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
        harness_print_hex("results_digest", results_digest(monitor_, snapshot_));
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
    if (argc != 7) harness_fail("usage", "replay BUNDLE SAMPLES START STOP|- RESUME|- SAVE|-");
    const auto given = [&](int index) { return std::strcmp(argv[index], "-") != 0; };
    Replay replay(argv[1]);
    if (with_states && given(5)) replay.resume(argv[5]);
    SampleFile samples(argv[2]);
    replay.feed(samples, harness_parse(argv[3]), given(4) ? harness_parse(argv[4]) : UINT64_MAX);
    if (with_states && given(6)) replay.save(argv[6]);
    replay.conclude();
    if (harness_measures()) {
        harness_print("code_bytes", harness_library_bytes());
        harness_print("runtime_bytes", harness_runtime_bytes());
    }
    return 0;
}
