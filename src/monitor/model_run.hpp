#pragma once
#include "monitor.hpp"
#include "sparcap/surrogate/model.hpp"

namespace sparcap::detail {

/// A model inside a Monitor, with the channels that feed it.
struct ModelRun {
    Model model;
    float* state = nullptr;
    float* outputs = nullptr;
    bundle::Wire* wires = nullptr;
    WindowStatistics* statistics = nullptr;  // For each input of a window model; otherwise null.
    std::uint64_t outside_domain = 0;
    std::uint32_t first_channel = bundle::no_channel;  // Of those that it feeds. It runs for that.

    /// Opens and tests the bundle's models, and joins them to the Monitor's channels.
    static Status make_all(Monitor& monitor, Arena& arena) noexcept;

    void run(const float* values, float* scratch) noexcept;

    // These three do nothing but for a window model.
    void observe(const float* values) noexcept;
    void run_on_window(std::uint32_t window_steps, float* scratch) noexcept;
    void start_window() noexcept;

private:
    bool take_storage(const Monitor& monitor, Bytes wiring, Arena& arena) noexcept;
    bool feed(Monitor& monitor, std::uint32_t index, const bundle::Channel& record) noexcept;
    void predict(float* scratch) noexcept;
};

template <>
inline constexpr std::size_t footprint<ModelRun> = 96;
template <>
inline constexpr std::size_t footprint<bundle::Wire> = 12;

}  // namespace sparcap::detail
