// Between a plan and the bytes of its bundle.
#include <utility>

#include "io/container_writer.hpp"
#include "io/error.hpp"
#include "monitor/plan.hpp"

namespace sparcap::tool {
namespace {

/// The counterpart of the library's RecordReader.
class RecordWriter {
public:
    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (field(fields), ...);
    }
    void count(std::uint32_t value, std::uint32_t /*most*/) { field(value); }
    const std::string& bytes() const { return writer_.bytes(); }

private:
    template <typename Number>
    void field(Number value) {
        writer_.field(value);
    }
    void field(const char* text) {
        const std::string_view with_end(text, std::string_view(text).size() + 1);
        writer_.field(static_cast<std::uint32_t>(with_end.size()));
        writer_.append(with_end);
    }

    ByteWriter writer_;
};

template <typename Record>
Section section_of(std::vector<Record> records) {
    RecordWriter writer;
    for (Record& record : records) record.transfer(writer);
    return {Record::section, writer.bytes()};
}

template <typename Record>
Section section_of(const Record& record) {
    return section_of(std::vector<Record>{record});
}

void add_list(std::uint32_t tag, const std::vector<float>& values, std::vector<Section>& sections) {
    ByteWriter writer;
    for (const float value : values) writer(value);
    if (!values.empty()) sections.push_back({tag, writer.bytes()});
}

std::vector<float> list_in(detail::Bytes bytes) {
    detail::ByteReader reader(bytes);
    std::vector<float> values(bytes.size / 4);
    for (float& value : values) reader(value);
    return values;
}

std::string copy_of(detail::Bytes bytes) { return {bytes.data, bytes.data + bytes.size}; }

template <typename Record>
std::vector<Record> records_in(const detail::Container& container) {
    std::vector<Record> records;
    for (Record record; bundle::read(container, static_cast<std::uint32_t>(records.size()), record);
         record = {}) {
        records.push_back(record);
    }
    return records;
}

}  // namespace

std::string write_bundle(const MonitorPlan& plan) {
    bundle::Settings settings = plan.settings;
    settings.name = plan.name.c_str();
    std::vector<Section> sections = {section_of(settings), section_of(plan.extremes)};
    for (const MonitorPlan::Channel& channel : plan.channels) {
        bundle::Channel record = channel.record;
        record.name = channel.name.c_str();
        record.unit = channel.unit.c_str();
        record.input_unit = channel.input_unit.c_str();
        sections.push_back(section_of(record));
    }
    for (const bundle::Limit& limit : plan.limits) sections.push_back(section_of(limit));
    add_list(bundle::edges_section, plan.edges, sections);
    add_list(bundle::weights_section, plan.weights, sections);
    for (const MonitorPlan::Model& model : plan.models) {
        sections.push_back(section_of(model.wires));
        sections.push_back({bundle::model_section, model.bytes});
    }
    if (plan.drift) sections.push_back(section_of(*plan.drift));
    ByteWriter references;
    for (const DriftReference& given : plan.references)
        references(given.mu, given.sigma, given.windows);
    if (!plan.references.empty())
        sections.push_back({bundle::references_section, references.bytes()});
    if (!plan.tree.empty()) sections.push_back({bundle::tree_section, plan.tree});
    for (MonitorPlan::Event event : plan.events) {
        event.record.name = event.name.c_str();
        sections.push_back(section_of(event.record));
    }
    return write_container(bundle::magic, bundle::version, sections);
}

MonitorPlan read_bundle(std::string_view bytes, const std::string& source) {
    const AlignedBytes aligned(bytes);
    detail::Container container;
    MonitorPlan plan;
    if (container.open(aligned.data(), aligned.size(), bundle::magic, bundle::version) !=
            Status::ok ||
        !bundle::read(container, 0, plan.settings) || !bundle::read(container, 0, plan.extremes)) {
        fail("{}: {}", source, message(Status::malformed));
    }
    plan.source = source;
    plan.name = std::exchange(plan.settings.name, "");
    for (bundle::Channel& record : records_in<bundle::Channel>(container)) {
        plan.channels.push_back({std::exchange(record.name, ""), std::exchange(record.unit, ""),
                                 std::exchange(record.input_unit, ""), "", record});
    }
    plan.limits = records_in<bundle::Limit>(container);
    plan.edges = list_in(container.section(bundle::edges_section));
    plan.weights = list_in(container.section(bundle::weights_section));
    const std::uint32_t models =
        bundle::count_sections(container, bundle::model_section, bundle::most_models);
    for (std::uint32_t i = 0; i < models; ++i) {
        const detail::Bytes wires = container.section(bundle::Wire::section, i);
        MonitorPlan::Model model{copy_of(container.section(bundle::model_section, i)),
                                 std::vector<bundle::Wire>(wires.size / sizeof(bundle::Wire))};
        bundle::RecordReader reader(wires);
        for (bundle::Wire& wire : model.wires) wire.transfer(reader);
        plan.models.push_back(std::move(model));
    }
    if (bundle::Drift drift; bundle::read(container, 0, drift)) plan.drift = drift;
    detail::ByteReader references(container.section(bundle::references_section));
    plan.references.resize(references.remaining() / bundle::reference_bytes);
    for (DriftReference& given : plan.references) references(given.mu, given.sigma, given.windows);
    plan.tree = copy_of(container.section(bundle::tree_section));
    for (bundle::Event& record : records_in<bundle::Event>(container)) {
        plan.events.push_back({std::exchange(record.name, ""), record});
    }
    return plan;
}

}  // namespace sparcap::tool
