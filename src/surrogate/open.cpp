// Checks a model file once, so that the evaluators can trust every size and index in it.
#include "layout.hpp"

#include <type_traits>

namespace sparcap {
namespace {

namespace format = detail::model_format;
using detail::Bytes;
using detail::Part;
using detail::Words;

static_assert(sizeof(Model) <= 64 && std::is_trivially_copyable_v<Model>);

/// The rows of history that the lags need, the present one included; 0 without memory.
bool check_memory(Bytes section, std::uint32_t& taps, std::uint32_t& history_rows) noexcept {
    if (section.size < 4 * format::memory_header_words) return false;
    const detail::Memory memory{Words(section.data)};
    if (memory.lags() > format::most_taps || memory.filters() > format::most_taps) return false;
    taps = memory.lags() + memory.filters();
    if (taps > format::most_taps || section.size != 4 * (format::memory_header_words + taps)) {
        return false;
    }
    history_rows = taps > 0 ? 1 : 0;
    for (std::uint32_t i = 0; i < memory.lags(); ++i) {
        if (memory.lag(i) < history_rows || memory.lag(i) > format::longest_lag) return false;
        history_rows = memory.lag(i) + 1;
    }
    for (std::uint32_t i = 0; i < memory.filters(); ++i) {
        if (!(memory.filter_gain(i) > 0.0F && memory.filter_gain(i) <= 1.0F)) return false;
    }
    return detail::is_finite(memory.rate_hz()) &&
           (memory.rate_hz() > 0.0F || (memory.rate_hz() == 0.0F && taps == 0));
}

bool check_scalings(Bytes section, std::uint32_t& inputs, std::uint32_t& outputs) noexcept {
    detail::ByteReader{section}(inputs, outputs);
    if (inputs == 0 || inputs > format::most_inputs) return false;
    if (outputs == 0 || outputs > format::most_outputs) return false;
    const std::uint32_t words = 2 + inputs * format::input_words + outputs * format::output_words;
    if (section.size != 4 * words) return false;
    for (std::uint32_t i = 2; i < words; ++i) {
        if (!detail::is_finite(Words(section.data)[i])) return false;
    }
    return true;
}

bool check_terms(Part part, std::uint32_t features) noexcept {
    std::uint32_t known_levels = 1;
    for (std::uint32_t term = 0; term < part.size(); ++term) {
        const std::uint32_t level = part.body().half(4 * term + 1);
        if (part.body().half(4 * term) >= features) return false;
        if (level >= known_levels || level >= part.depth()) return false;
        known_levels = level + 2;
    }
    return true;
}

bool check_trees(Part part, std::uint32_t features) noexcept {
    const std::uint32_t leaves = 1U << part.depth();
    for (std::uint32_t tree = 0; tree < part.size(); ++tree) {
        const Words splits = part.body() + (tree * format::tree_words(part.depth()) + 2 * leaves);
        for (std::uint32_t node = 0; node < leaves; ++node) {
            if (splits.half(node) >= features) return false;
        }
    }
    return true;
}

bool check_parts(Bytes section, std::uint32_t features, std::uint32_t outputs,
                 std::uint32_t& scratch_words) noexcept {
    detail::ByteReader reader(section);
    std::uint32_t parts = 0;
    reader(parts);
    for (; parts > 0; --parts) {
        const Part part{Words(reader.take(4 * format::part_header_words).data)};
        if (reader.failed() || part.at.whole(0) > static_cast<std::uint32_t>(format::Kind::trees)) {
            return false;
        }
        if (part.first_output() >= outputs || part.outputs() == 0 ||
            part.outputs() > outputs - part.first_output()) {
            return false;
        }
        const format::Shape shape{part.kind(), part.outputs(), part.size(), part.depth()};
        const std::uint32_t words = format::body_words(shape, features);
        reader.take(4 * words);
        if (words == 0 || words != part.body_words() || reader.failed()) return false;
        if (shape.kind == format::Kind::polynomial && !check_terms(part, features)) return false;
        if (shape.kind == format::Kind::trees && !check_trees(part, features)) return false;
        const std::uint32_t needed = format::scratch_words(shape, features);
        if (needed > scratch_words) scratch_words = needed;
    }
    return !reader.failed() && reader.remaining() == 0;
}

bool check_probes(Bytes section, std::uint32_t row_words) noexcept {
    std::uint32_t rows = 0;
    detail::ByteReader{section}(rows);
    return rows <= format::most_probes && section.size == 4 * (1 + rows * row_words);
}

bool check_names(Bytes section, std::uint32_t texts) noexcept {
    std::uint32_t ends = 0;
    for (std::uint32_t i = 0; i < section.size; ++i) ends += section.data[i] == 0 ? 1 : 0;
    return ends == texts;
}

const char* nth_text(const std::uint8_t* texts, std::uint32_t nth) noexcept {
    for (; nth > 0; ++texts) nth -= *texts == 0 ? 1 : 0;
    return reinterpret_cast<const char*>(texts);
}

}  // namespace

Status Model::open(const void* bytes, std::size_t size) noexcept {
    *this = {};
    detail::Container file;
    const Status status = file.open(bytes, size, format::magic, format::version);
    if (status != Status::ok) return status;

    Model model;
    model.bytes_ = file.bytes().data;
    const auto find = [&](std::uint32_t tag, std::uint32_t& offset) {
        const Bytes section = file.section(tag);
        if (section.size > 0) offset = static_cast<std::uint32_t>(section.data - model.bytes_);
        return section;
    };
    std::uint32_t taps = 0;
    if (!check_memory(find(format::memory_tag, model.memory_), taps, model.history_rows_) ||
        !check_scalings(find(format::scalings_tag, model.scalings_), model.inputs_,
                        model.outputs_)) {
        return Status::malformed;
    }
    model.features_ = model.inputs_ * (1 + taps);
    std::uint32_t scratch_words = 0;
    if (!check_parts(find(format::parts_tag, model.parts_), model.features_, model.outputs_,
                     scratch_words) ||
        !check_probes(find(format::probes_tag, model.probes_),
                      model.inputs_ + 2 * model.outputs_) ||
        !check_names(find(format::names_tag, model.names_), 2 * (model.inputs_ + model.outputs_))) {
        return Status::malformed;
    }
    model.workspace_words_ = model.features_ + 2 * model.outputs_ + scratch_words;
    *this = model;
    return Status::ok;
}

const char* Model::input_name(std::uint32_t input) const noexcept {
    return input < inputs_ ? nth_text(bytes_ + names_, 2 * input) : nullptr;
}

const char* Model::input_unit(std::uint32_t input) const noexcept {
    return input < inputs_ ? nth_text(bytes_ + names_, 2 * input + 1) : nullptr;
}

const char* Model::output_name(std::uint32_t output) const noexcept {
    return output < outputs_ ? nth_text(bytes_ + names_, 2 * (inputs_ + output)) : nullptr;
}

const char* Model::output_unit(std::uint32_t output) const noexcept {
    return output < outputs_ ? nth_text(bytes_ + names_, 2 * (inputs_ + output) + 1) : nullptr;
}

bool Model::has_sd(std::uint32_t output) const noexcept {
    return output < outputs_ &&
           detail::ModelAccess{*this}.outputs()[output * format::output_words + 2] > 0.0F;
}

float Model::rate_hz() const noexcept {
    return bytes_ == nullptr ? 0.0F : detail::ModelAccess{*this}.memory().rate_hz();
}

}  // namespace sparcap
