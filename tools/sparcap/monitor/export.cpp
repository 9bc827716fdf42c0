#include "monitor/export.hpp"

#include <filesystem>
#include <fstream>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/output_file.hpp"
#include "monitor/c_source.hpp"
#include "monitor/config.hpp"
#include "monitor/host_monitor.hpp"
#include "monitor/stored_file.hpp"
#include "report/terminal.hpp"
#include "train/model_file.hpp"

namespace sparcap::tool {
namespace {

/// Writes the calls as the records that docs/formats.md specifies.
class SampleWriter final : public SampleSink {
public:
    SampleWriter(OutputFile& file, std::size_t inputs) : file_(file), inputs_(inputs) {}

    void steps(const float* rows, std::size_t count) override {
        if (count == 0) return;
        ByteWriter writer;
        writer(0U, static_cast<std::uint32_t>(count));
        for (std::size_t i = 0; i < count * inputs_; ++i) writer(rows[i]);
        file_.write(writer.bytes());
    }
    void gap(std::uint64_t missing_samples) override { record(1, missing_samples); }
    void set_mode(std::uint32_t mode) override { record(2, mode); }
    void set_time(double /*seconds*/) override {}  // It changes no result.

private:
    template <typename Number>
    void record(std::uint32_t kind, Number number) {
        ByteWriter writer;
        writer(kind, number);
        file_.write(writer.bytes());
    }

    OutputFile& file_;
    std::size_t inputs_;
};

std::string with_unit(const std::string& name, const std::string& unit) {
    return unit.empty() ? name : name + ", " + unit;
}

class Exporter {
public:
    Exporter(const ExportOptions& options, const char* default_name)
        : options_(options), name_(options.name.empty() ? default_name : options.name) {
        if (lower_case(c_identifier(name_)) != name_) {
            fail("--name '{}' may have only lower-case letters, digits and single underscores",
                 name_);
        }
    }

    Exported export_model() {
        if (!options_.samples.files.empty()) fail("--samples needs a configuration, not a model");
        const ModelFile file = ModelFile::load(options_.source);
        const Model& model = file.model();
        check_budget(file.cost());
        const AlignedBytes bytes(file.bytes());
        std::size_t memory_bytes = 0;
        require(sparcap_model_size(bytes.data(), bytes.size(), &memory_bytes), options_.source);
        CHeader header(name_, "SPARCAP_" + c_identifier(name_) + "_", file.bytes().size());
        header.heading("For sparcap_model_init.");
        header.define("MEMORY_BYTES", std::to_string(memory_bytes));
        if (model.rate_hz() > 0)
            header.define("RATE_HZ", fmt::format("{:#}", double{model.rate_hz()}));
        const auto list = [&](const std::string& kind, const auto& items) {
            header.heading("Places among the " + lower_case(kind) + "s.");
            header.define(kind + "S", std::to_string(items.size()));
            for (std::size_t i = 0; i < items.size(); ++i) {
                header.define(kind + "_" + items[i].name, std::to_string(i),
                              with_unit(items[i].name, items[i].unit));
            }
        };
        list("INPUT", file.inputs());
        list("OUTPUT", file.outputs());
        write_all(file.bytes(), header);
        result_.footprint = {file.bytes().size(), memory_bytes, 0, 0, file.cost().instructions};
        return result_;
    }

    Exported export_bundle() {
        const MonitorPlan plan = read_config(options_.source);
        HostMonitor monitor(plan);
        for (const MonitorPlan::Model& model : plan.models) {
            check_budget(ModelFile(model.bytes, plan.source).cost());
        }
        for (const MonitorPlan::Channel& channel : plan.channels) {
            const bool has_unit = !channel.unit.empty() || !channel.input_unit.empty();
            if (has_unit || channel.record.origin != bundle::Channel::input) continue;
            result_.warnings.push_back(
                channel.name +
                ": has no unit, so the header cannot say what the firmware must pass");
        }
        result_.footprint = footprint_of(monitor);
        if (!options_.samples.files.empty()) write_samples(plan);
        write_all(monitor.bundle_bytes(), bundle_header(plan));
        return result_;
    }

private:
    CHeader bundle_header(const MonitorPlan& plan) const {
        const Footprint& sizes = result_.footprint;
        CHeader header(name_,
                       name_ == "bundle" ? "SPARCAP_" : "SPARCAP_" + c_identifier(name_) + "_",
                       sizes.flash_bytes);
        header.heading("The same on every target.");
        header.define("ARENA_BYTES", std::to_string(sizes.ram_bytes));
        header.define("SNAPSHOT_BYTES", std::to_string(sizes.snapshot_bytes));
        header.define("CHECKPOINT_BYTES", std::to_string(sizes.checkpoint_bytes));
        header.define("SAMPLE_RATE_HZ", fmt::format("{:#}", plan.settings.sample_rate));
        header.heading(
            "The first so many channels are the inputs of sparcap_step, in these units.");
        header.define("INPUTS", std::to_string(plan.input_count()));
        header.define("CHANNELS", std::to_string(plan.channels.size()));
        for (std::size_t i = 0; i < plan.channels.size(); ++i) {
            const MonitorPlan::Channel& channel = plan.channels[i];
            header.define("CHANNEL_" + channel.name, std::to_string(i),
                          with_unit(channel.name,
                                    i < plan.input_count() ? channel.input_unit : channel.unit));
        }
        return header;
    }

    void check_budget(const Cost& cost) {
        const Cost budget = target_budget(options_.target);
        if (cost.within(budget)) return;
        result_.warnings.push_back(fmt::format(
            "a model takes {} bytes of flash, {} of RAM and about {} instructions, where the usual "
            "budget for {} is {}, {} and {}; train --target {} keeps to it",
            cost.flash_bytes, cost.ram_bytes, cost.instructions, options_.target,
            budget.flash_bytes, budget.ram_bytes, budget.instructions, options_.target));
    }

    const std::string& new_path(const std::string& file_name) {
        std::error_code error;
        std::filesystem::create_directories(options_.folder, error);
        if (error) fail("{}: cannot make this folder: {}", options_.folder, error.message());
        const std::string path = (std::filesystem::path(options_.folder) / file_name).string();
        refuse_to_overwrite(options_.source, path);
        return result_.files.emplace_back(path);
    }

    void write_samples(const MonitorPlan& plan) {
        OutputFile file(new_path("samples.bin"));
        SampleWriter writer(file, plan.input_count());
        Provenance provenance;
        for (const std::string& warning : feed_files(plan, options_.samples, provenance, writer)) {
            result_.warnings.push_back(warning);
        }
        file.commit();
    }

    /// No file is replaced until all three are written.
    void write_all(std::string_view bytes, const CHeader& header) {
        OutputFile binary(new_path(name_ + ".bin"));
        OutputFile source(new_path(name_ + ".c"));
        OutputFile declarations(new_path(name_ + ".h"));
        binary.write(bytes);
        source.write(c_array(name_, bytes));
        declarations.write(header.text());
        for (OutputFile* file : {&binary, &source, &declarations}) file->commit();
    }

    const ExportOptions& options_;
    std::string name_;
    Exported result_;
};

}  // namespace

Exported export_files(const ExportOptions& options) {
    target_budget(options.target);  // Refuses an unknown one.
    std::string magic(4, ' ');
    if (std::filesystem::is_regular_file(options.source)) {
        std::ifstream(options.source, std::ios::binary).read(magic.data(), 4);
    }
    const StoredKind kind = stored_kind(magic);
    if (kind == StoredKind::model) return Exporter(options, "model").export_model();
    if (kind != StoredKind::other)
        fail("{}: export takes a configuration or a model", options.source);
    return Exporter(options, "bundle").export_bundle();
}

Footprint footprint_of(HostMonitor& monitor) {
    Footprint footprint{monitor.bundle_bytes().size(), monitor.arena_bytes(),
                        monitor.snapshot_bytes(), sparcap_checkpoint_bytes(monitor.snapshot())};
    for (const MonitorPlan::Model& model : monitor.plan().models) {
        footprint.model_instructions +=
            ModelFile(model.bytes, monitor.plan().source).cost().instructions;
    }
    return footprint;
}

Json footprint_json(const Footprint& footprint) {
    Json json;
    json.set("flash_bytes", footprint.flash_bytes).set("ram_bytes", footprint.ram_bytes);
    if (footprint.snapshot_bytes == 0)
        return json.set("instructions", footprint.model_instructions);
    return json.set("snapshot_bytes", footprint.snapshot_bytes)
        .set("checkpoint_bytes", footprint.checkpoint_bytes)
        .set("model_instructions", footprint.model_instructions);
}

void print_footprint(const Footprint& footprint) {
    TextTable table({"it takes", "", "unit"}, 1);
    const auto add = [&](const char* what, std::uint64_t amount, const char* unit) {
        if (amount > 0) table.add({what, std::to_string(amount), unit});
    };
    add("flash, without the library's code", footprint.flash_bytes, "bytes");
    add("RAM", footprint.ram_bytes, "bytes");
    add("RAM for a snapshot", footprint.snapshot_bytes, "bytes");
    add("storage for a checkpoint", footprint.checkpoint_bytes, "bytes");
    add("a row through the models, predicted for a Cortex-M4F", footprint.model_instructions,
        "instructions");
    table.print();
}

}  // namespace sparcap::tool
