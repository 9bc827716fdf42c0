#include "recorder.hpp"

#include <cmath>
#include <filesystem>
#include <sstream>
#include <stdexcept>

#include "sparcap/monitor/bundle.hpp"

namespace sparcap::discon {
namespace {

constexpr std::size_t most_bytes = std::size_t{1} << 30;
constexpr double rate_tolerance = 1e-3;

void require(sparcap_status status, const std::string& path) {
    if (status != SPARCAP_OK) throw std::runtime_error(path + ": " + sparcap_message(status));
}

bool agree(double a, double b) { return std::abs(a - b) <= rate_tolerance * b; }

std::uint32_t calls_per_sample(double interval_s, double rate_hz) {
    const double calls = 1 / (interval_s * rate_hz);
    const double whole = std::round(calls);
    if (whole >= 1 && whole <= 1e9 && agree(calls, whole)) return static_cast<std::uint32_t>(whole);
    std::ostringstream text;
    text << "the host calls every " << interval_s
         << " s, which is no whole multiple of the bundle's " << rate_hz << " Hz";
    throw std::runtime_error(text.str());
}

void write(const sparcap_snapshot* snapshot, const std::string& path) {
    Buffer checkpoint(sparcap_checkpoint_bytes(snapshot));
    require(sparcap_write_checkpoint(snapshot, checkpoint.data(), checkpoint.size()), path);
    replace_file(path, checkpoint.view());
}

}  // namespace

Recorder::Recorder(const Parameters& parameters, const Call& call, const std::string& restart_state,
                   Warn warn)
    : warn_(std::move(warn)),
      state_(parameters.state),
      lock_(state_),
      bundle_(read_file(parameters.bundle, most_bytes)),
      interval_s_(call[record::interval_s]),
      calls_to_skip_(parameters.skip_calls),
      save_every_s_(parameters.save_every_s) {
    std::size_t arena_bytes = 0;
    std::size_t snapshot_bytes = 0;
    require(sparcap_sizes(bundle_.data(), bundle_.size(), &arena_bytes, &snapshot_bytes),
            parameters.bundle);
    arena_ = Buffer(arena_bytes);
    snapshot_ = Buffer(snapshot_bytes);
    require(sparcap_init(bundle_.data(), bundle_.size(), arena_.data(), arena_bytes, &monitor_),
            parameters.bundle);
    connect(parameters, call);

    if (!restart_state.empty()) {
        restore(restart_state);
    } else if (std::filesystem::exists(std::filesystem::symlink_status(state_))) {
        restore(state_);
        sparcap_gap(monitor_, 0);
    }
}

void Recorder::connect(const Parameters& parameters, const Call& call) {
    namespace bundle = detail::bundle;
    sparcap_summary summary{};
    require(sparcap_get_summary(take_snapshot(), &summary), parameters.bundle);
    calls_per_sample_ = calls_per_sample(interval_s_, summary.sample_rate_hz);

    // The C API has each channel's own unit, but not that of its input.
    detail::Container container;
    const Status opened =
        container.open(bundle_.data(), bundle_.size(), bundle::magic, bundle::version);
    std::map<std::string, Source> unused = parameters.channels;
    for (std::uint32_t i = 0; i < summary.inputs; ++i) {
        bundle::Channel channel;
        if (opened != Status::ok || !bundle::read(container, i, channel)) {
            require(SPARCAP_MALFORMED, parameters.bundle);
        }
        unused.erase(lower_case(channel.name));
        try {
            measurements_.emplace_back(channel.name, channel.input_unit, parameters, call);
        } catch (const std::runtime_error& error) {
            warn_(std::string(channel.name) + " counts as missing: " + error.what());
            measurements_.emplace_back();
        }
    }
    for (const auto& entry : unused) warn_("channel." + entry.first + " is no input of the bundle");
    inputs_.resize(summary.inputs);
}

void Recorder::restore(const std::string& path) {
    Buffer checkpoint = read_file(path, most_bytes);
    std::vector<std::string> changed;
    sparcap_restore_options options{};
    options.context = &changed;
    options.on_change = [](void* names, sparcap_change /*change*/, const char* channel) {
        static_cast<std::vector<std::string>*>(names)->emplace_back(channel);
    };
    // Only a state from another bundle needs scratch memory, and does not say how much.
    sparcap_status status = SPARCAP_TOO_SMALL;
    for (std::size_t bytes = snapshot_.size(); status == SPARCAP_TOO_SMALL && bytes <= most_bytes;
         bytes *= 2) {
        Buffer scratch(bytes);
        options.scratch = scratch.data();
        options.scratch_bytes = bytes;
        status = sparcap_restore(monitor_, checkpoint.data(), checkpoint.size(), &options);
    }
    require(status, path);
    const std::string opening = path + ": the bundle has changed for ";
    for (const std::string& name : changed) warn_(opening + name);
}

void Recorder::step(const Call& call) {
    if (!agree(call[record::interval_s], interval_s_)) {
        finish();
        throw std::runtime_error("the time between the host's calls has changed");
    }
    if (calls_to_skip_ == 0) {
        for (std::size_t i = 0; i < inputs_.size(); ++i) inputs_[i] = measurements_[i].read(call);
        sparcap_step(monitor_, inputs_.data());
        calls_to_skip_ = calls_per_sample_;
    }
    --calls_to_skip_;

    // The host's own time is a float, which cannot tell steps apart after 36 hours.
    unsaved_s_ += interval_s_;
    if (saving_.valid() && saving_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
        collect_save();
    }
    if (unsaved_s_ < save_every_s_ || saving_.valid()) return;
    unsaved_s_ = 0;
    saving_ = std::async(std::launch::async,
                         [this, snapshot = take_snapshot()] { write(snapshot, state_); });
}

void Recorder::collect_save() {
    try {
        saving_.get();
        saves_fail_ = false;
    } catch (const std::runtime_error& error) {
        if (!saves_fail_) warn_(std::string("cannot save, and will try again: ") + error.what());
        saves_fail_ = true;
    }
}

void Recorder::save_as(const std::string& path) {
    if (saving_.valid()) collect_save();
    write(take_snapshot(), path);
}

const sparcap_snapshot* Recorder::take_snapshot() {
    sparcap_snapshot* snapshot = nullptr;
    require(sparcap_take_snapshot(monitor_, snapshot_.data(), snapshot_.size(), &snapshot), state_);
    return snapshot;
}

}  // namespace sparcap::discon
