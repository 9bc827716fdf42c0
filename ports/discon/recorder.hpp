#pragma once
#include <functional>
#include <future>
#include <string>
#include <vector>

#include "files.hpp"
#include "measurements.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::discon {

/// The Monitor, fed from the swap array, and its state file. What ends monitoring is thrown as
/// std::runtime_error; lesser faults go to `warn`.
class Recorder {
public:
    using Warn = std::function<void(const std::string&)>;

    /// Goes on from `restart_state` as if unbroken. Where that is empty, it goes on from the state
    /// file, if there is one, after a gap.
    Recorder(const Parameters& parameters, const Call& call, const std::string& restart_state,
             Warn warn);

    /// Never waits for storage: when a save is due, another thread writes it.
    void step(const Call& call);
    /// Both wait until the file is written.
    void save_as(const std::string& path);
    void finish() { save_as(state_); }

    std::uint32_t calls_to_skip() const { return calls_to_skip_; }

private:
    void connect(const Parameters& parameters, const Call& call);
    void restore(const std::string& path);
    const sparcap_snapshot* take_snapshot();
    void collect_save();

    Warn warn_;
    std::string state_;
    StateLock lock_;
    Buffer bundle_;
    Buffer arena_;
    Buffer snapshot_;
    sparcap_monitor* monitor_ = nullptr;
    std::vector<Measurement> measurements_;
    std::vector<float> inputs_;

    double interval_s_;
    std::uint32_t calls_per_sample_ = 1;
    std::uint32_t calls_to_skip_;
    double save_every_s_;
    double unsaved_s_ = 0.0;
    bool saves_fail_ = false;
    std::future<void> saving_;  // Last, so that its thread ends before what it reads is freed.
};

}  // namespace sparcap::discon
