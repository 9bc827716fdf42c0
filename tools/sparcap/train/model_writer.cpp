#include "train/model_writer.hpp"

#include <algorithm>
#include <cstring>

#include "io/container_writer.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool {
namespace {

std::uint32_t whole(std::size_t count) { return static_cast<std::uint32_t>(count); }

template <typename... Values>
void write_floats(ByteWriter& writer, Values... values) {
    writer(static_cast<float>(values)...);
}

std::string memory_section(const MemoryLayout& memory) {
    ByteWriter writer;
    write_floats(writer, memory.rate_hz);
    writer(whole(memory.lags.size()), whole(memory.filter_gains.size()));
    for (const std::uint32_t lag : memory.lags) writer(lag);
    for (const double gain : memory.filter_gains) write_floats(writer, gain);
    return writer.bytes();
}

std::string parts_section(const std::vector<Part>& parts) {
    ByteWriter writer;
    writer(whole(parts.size()));
    for (const Part& part : parts) {
        writer(static_cast<std::uint32_t>(part.shape.kind), part.first_output, part.shape.outputs,
               part.shape.size, part.shape.depth, whole(part.body.size()));
        write_floats(writer, part.gain);
        for (const std::uint32_t word : part.body) writer(word);
    }
    return writer.bytes();
}

std::string probes_section(const ModelFile& model, const std::vector<float>& inputs) {
    const std::size_t width = model.inputs().size();
    const std::size_t outputs = model.outputs().size();
    const Predictions results = model.predict(inputs, true);
    ByteWriter writer;
    writer(whole(results.flags.size()));
    for (std::size_t row = 0; row < results.flags.size(); ++row) {
        for (std::size_t i = 0; i < width; ++i) writer(inputs[row * width + i]);
        for (std::size_t i = 0; i < outputs; ++i) writer(results.means[row * outputs + i]);
        for (std::size_t i = 0; i < outputs; ++i) writer(results.sds[row * outputs + i]);
    }
    return writer.bytes();
}

}  // namespace

void Part::add(double value) {
    const auto single = static_cast<float>(value);
    std::memcpy(&body.emplace_back(), &single, sizeof single);
}

void Part::add_halves(std::size_t low, std::size_t high) {
    body.push_back(whole(low | high << 16));
}

std::string write_model(const ModelContents& contents) {
    ByteWriter scalings;
    ByteWriter training;
    std::string names;
    const auto add_name = [&](std::string text) {
        std::replace(text.begin(), text.end(), '\0', ' ');
        names.append(text).push_back('\0');
    };
    scalings(whole(contents.inputs.size()), whole(contents.outputs.size()));
    for (const ModelContents::Input& input : contents.inputs) {
        write_floats(scalings, input.mean, input.inverse_sd, input.low, input.high);
        add_name(input.name);
        add_name(input.unit);
    }
    for (const ModelContents::Output& output : contents.outputs) {
        write_floats(scalings, output.offset, output.scale, output.sd_scale);
        add_name(output.name);
        add_name(output.unit);
        training.append((output.family + std::string(family_bytes, '\0')).substr(0, family_bytes));
        write_floats(training, output.rmse, output.r2);
    }
    std::vector<Section> sections{{model_format::memory_tag, memory_section(contents.memory)},
                                  {model_format::scalings_tag, scalings.bytes()},
                                  {model_format::parts_tag, parts_section(contents.parts)},
                                  {model_format::names_tag, names},
                                  {training_tag, training.bytes()},
                                  {model_format::probes_tag, std::string(4, '\0')}};
    std::string bytes = write_container(model_format::magic, model_format::version, sections);
    if (contents.probe_inputs.empty()) return bytes;
    sections.back().payload = probes_section({bytes, "the new model"}, contents.probe_inputs);
    return write_container(model_format::magic, model_format::version, sections);
}

}  // namespace sparcap::tool
