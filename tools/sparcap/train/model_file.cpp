#include "train/model_file.hpp"

#include "io/encoding.hpp"
#include "io/error.hpp"
#include "io/text_file.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t largest_file = std::size_t{512} << 20;

template <typename... Doubles>
void read_floats(detail::ByteReader& reader, Doubles&... values) {
    float value = 0.0F;
    ((reader(value), values = value), ...);
}

MemoryLayout read_memory(detail::ByteReader reader) {
    MemoryLayout memory;
    std::uint32_t lags = 0;
    std::uint32_t filters = 0;
    read_floats(reader, memory.rate_hz);
    reader(lags, filters);
    for (; lags > 0; --lags) reader(memory.lags.emplace_back());
    for (; filters > 0; --filters) read_floats(reader, memory.filter_gains.emplace_back());
    return memory;
}

std::vector<ModelFile::PartPlace> read_parts(detail::ByteReader reader) {
    std::uint32_t count = 0;
    reader(count);
    std::vector<ModelFile::PartPlace> parts(count);
    for (auto& [shape, first_output] : parts) {
        std::uint32_t kind = 0;
        std::uint32_t words = 0;
        float gain = 0.0F;
        reader(kind, first_output, shape.outputs, shape.size, shape.depth, words, gain);
        reader.take(4 * words);
        shape.kind = static_cast<PartKind>(kind);
    }
    return parts;
}

}  // namespace

ModelFile ModelFile::load(const std::string& path) {
    return {read_bytes(path, largest_file), path};
}

ModelFile::ModelFile(std::string_view bytes, std::string name)
    : name_(std::move(name)), bytes_(std::make_shared<AlignedBytes>(bytes)) {
    Status status = model_.open(bytes_->data(), bytes_->size());
    if (status == Status::ok) {
        AlignedBytes state(model_.state_bytes());
        AlignedBytes workspace(model_.workspace_bytes());
        status = model_.self_test(state.data(), workspace.data());
    }
    if (status == Status::wrong_kind) fail("{}: not a model file; `train` makes one", name_);
    if (status != Status::ok) fail("{}: {}", name_, message(status));
    read_description();
}

void ModelFile::read_description() {
    detail::Container file;
    const Status status =
        file.open(bytes_->data(), bytes_->size(), model_format::magic, model_format::version);
    if (status != Status::ok) fail("{}: {}", name_, message(status));
    memory_ = read_memory(detail::ByteReader(file.section(model_format::memory_tag)));
    parts_ = read_parts(detail::ByteReader(file.section(model_format::parts_tag)));

    detail::ByteReader scalings(file.section(model_format::scalings_tag));
    detail::ByteReader training(file.section(training_tag));
    scalings.take(8);
    for (std::uint32_t i = 0; i < model_.input_count(); ++i) {
        ModelContents::Input input{to_utf8(model_.input_name(i)), to_utf8(model_.input_unit(i))};
        read_floats(scalings, input.mean, input.inverse_sd, input.low, input.high);
        inputs_.push_back(input);
    }
    for (std::uint32_t i = 0; i < model_.output_count(); ++i) {
        ModelContents::Output output{to_utf8(model_.output_name(i)),
                                     to_utf8(model_.output_unit(i))};
        read_floats(scalings, output.offset, output.scale, output.sd_scale);
        const detail::Bytes family = training.take(family_bytes);
        if (!training.failed()) {
            output.family = to_utf8(std::string(family.data, family.data + family.size).c_str());
            read_floats(training, output.rmse, output.r2);
        }
        outputs_.push_back(output);
    }
}

Cost ModelFile::cost() const {
    Cost cost = frame_instructions(inputs_.size(), outputs_.size(), memory_);
    for (const PartPlace& part : parts_) {
        cost += part_cost(part.shape, inputs_.size() * (1 + memory_.taps()));
    }
    cost.flash_bytes = bytes_->size();
    cost.ram_bytes = std::uint64_t{model_.state_bytes()} + model_.workspace_bytes();
    return cost;
}

Predictions ModelFile::predict(const std::vector<float>& rows, bool with_sd,
                               std::vector<std::uint32_t>* state) const {
    std::vector<std::uint32_t> own_state;
    if (state == nullptr) state = &own_state;
    if (state->empty()) {
        state->resize(model_.state_bytes() / 4);
        model_.reset(state->data());
    }
    const std::size_t count = rows.size() / inputs_.size();
    Predictions results;
    results.means.resize(count * outputs_.size());
    results.sds.resize(with_sd ? results.means.size() : 0);
    results.flags.resize(count);
    AlignedBytes workspace(model_.batch_workspace_bytes());
    model_.predict_rows(rows.data(), count, results.means.data(),
                        with_sd ? results.sds.data() : nullptr, results.flags.data(), state->data(),
                        workspace.data());
    return results;
}

}  // namespace sparcap::tool
