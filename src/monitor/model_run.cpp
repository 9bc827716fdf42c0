#include "model_run.hpp"

#include <algorithm>

namespace sparcap::detail {

Status ModelRun::make_all(Monitor& monitor, Arena& arena) noexcept {
    const Container& container = monitor.bundle;
    const std::uint32_t count =
        bundle::count_sections(container, bundle::model_section, bundle::most_models);
    if (count > bundle::most_models) return Status::malformed;
    monitor.model_count = count;
    monitor.models = arena.take<ModelRun>(count);
    std::uint32_t scratch_words = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        ModelRun run;
        const Bytes file = container.section(bundle::model_section, i);
        const Status status = run.model.open(file.data, file.size);
        if (status == Status::too_new) return status;
        if (status != Status::ok ||
            !run.take_storage(monitor, container.section(bundle::Wire::section, i), arena)) {
            return Status::malformed;
        }
        scratch_words =
            std::max(scratch_words, run.model.input_count() + run.model.workspace_bytes() / 4);
        if (monitor.models != nullptr) monitor.models[i] = run;
    }
    monitor.scratch = arena.take<float>(scratch_words);
    if (monitor.models == nullptr) return Status::ok;

    for (std::uint32_t i = monitor.input_count; i < monitor.channel_count; ++i) {
        bundle::Channel record;
        if (!bundle::read(container, i, record)) return Status::malformed;
        if (record.origin == bundle::Channel::combination) continue;
        if (record.model_index >= count ||
            !monitor.models[record.model_index].feed(monitor, i, record)) {
            return Status::malformed;
        }
    }
    for (std::uint32_t i = 0; i < count; ++i) {
        const ModelRun& run = monitor.models[i];
        if (run.model.self_test(run.state, monitor.scratch) != Status::ok)
            return Status::self_test_failed;
    }
    return Status::ok;
}

bool ModelRun::take_storage(const Monitor& monitor, Bytes wiring, Arena& arena) noexcept {
    state = arena.take<float>(model.state_bytes() / 4);
    outputs = arena.take<float>(model.output_count());
    wires = arena.take<bundle::Wire>(model.input_count());
    bundle::RecordReader reader(wiring);
    std::uint32_t values = 0;
    for (std::uint32_t i = 0; i < model.input_count(); ++i) {
        bundle::Wire wire;
        wire.transfer(reader);
        if (wire.channel >= monitor.channel_count) return false;
        if (wire.statistic == bundle::Wire::value) ++values;
        if (wires != nullptr) wires[i] = wire;
    }
    if (!reader.complete()) return false;
    if (values == 0) {
        statistics = arena.take<WindowStatistics>(model.input_count());
        return model.state_bytes() == 0;
    }
    const float periods = model.rate_hz() * static_cast<float>(monitor.seconds_in(1));
    return values == model.input_count() &&
           (periods == 0.0F || magnitude(periods - 1.0F) < 1.01e-3F);
}

bool ModelRun::feed(Monitor& monitor, std::uint32_t index, const bundle::Channel& record) noexcept {
    Derivation& derivation = *monitor.channels[index].derivation;
    derivation.model = this;
    derivation.output = record.model_output;
    first_channel = std::min(first_channel, index);
    const bool per_window = record.origin != bundle::Channel::model;
    if (per_window) {
        monitor.windowed = true;
        derivation.window_total.init(record.origin == bundle::Channel::window_del ? record.slopes[0]
                                                                                  : 1.0F);
        derivation.prior_damage = record.damage.prior_damage;
    }
    for (std::uint32_t i = 0; !per_window && i < model.input_count(); ++i) {
        if (wires[i].channel >= first_channel) return false;
    }
    return record.model_output < model.output_count() && per_window == (statistics != nullptr);
}

void ModelRun::predict(float* scratch) noexcept {
    const Model::Flags flags =
        model.predict(scratch, outputs, nullptr, state, scratch + model.input_count());
    if ((flags & Model::outside_domain) != 0) ++outside_domain;
}

void ModelRun::run(const float* values, float* scratch) noexcept {
    for (std::uint32_t i = 0; i < model.input_count(); ++i) {
        scratch[i] = values[wires[i].channel] * wires[i].factor;
    }
    predict(scratch);
}

void ModelRun::observe(const float* values) noexcept {
    for (std::uint32_t i = 0; statistics != nullptr && i < model.input_count(); ++i) {
        statistics[i].push(values[wires[i].channel]);
    }
}

void ModelRun::run_on_window(std::uint32_t window_steps, float* scratch) noexcept {
    for (std::uint32_t i = 0; i < model.input_count(); ++i) {
        const WindowStatistics& window = statistics[i];
        const std::uint32_t wanted = wires[i].statistic;
        const float value = wanted == bundle::Wire::mean  ? window.mean()
                            : wanted == bundle::Wire::sd  ? window.sd()
                            : wanted == bundle::Wire::min ? window.min()
                                                          : window.max();
        scratch[i] = window.count() < window_steps / 2 ? not_a_number : value * wires[i].factor;
    }
    predict(scratch);
}

void ModelRun::start_window() noexcept {
    if (statistics != nullptr) std::fill_n(statistics, model.input_count(), WindowStatistics());
}

}  // namespace sparcap::detail
