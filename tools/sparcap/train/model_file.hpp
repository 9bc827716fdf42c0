#pragma once
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/container_writer.hpp"
#include "report/json.hpp"
#include "sparcap/surrogate/model.hpp"
#include "train/cost.hpp"

namespace sparcap::tool {

/// Rows follow each other in every array.
struct Predictions {
    std::vector<float> means;
    std::vector<float> sds;  ///< Empty unless asked for; NaN for an output without one.
    std::vector<Model::Flags> flags;
};

/// A model file in memory, which predicts through the library. Copies share the bytes, and any
/// number of threads may use one object.
class ModelFile {
public:
    struct PartPlace {
        PartShape shape;
        std::uint32_t first_output = 0;
    };

    /// Reads, checks and self-tests a file. Both of these throw InputError, naming it.
    static ModelFile load(const std::string& path);
    ModelFile(std::string_view bytes, std::string name);

    const std::string& name() const { return name_; }
    std::string_view bytes() const { return bytes_->view(); }
    const Model& model() const { return model_; }
    const std::vector<ModelContents::Input>& inputs() const { return inputs_; }
    const std::vector<ModelContents::Output>& outputs() const { return outputs_; }
    const MemoryLayout& memory() const { return memory_; }
    const std::vector<PartPlace>& parts() const { return parts_; }
    Cost cost() const;

    /// `rows` holds inputs().size() values for each row. A model with memory takes them as one
    /// record, or as the next part of one if the same `state`, at first empty, is passed each time.
    Predictions predict(const std::vector<float>& rows, bool with_sd = false,
                        std::vector<std::uint32_t>* state = nullptr) const;

private:
    void read_description();

    std::string name_;
    std::shared_ptr<const AlignedBytes> bytes_;
    Model model_;
    std::vector<ModelContents::Input> inputs_;
    std::vector<ModelContents::Output> outputs_;
    MemoryLayout memory_;
    std::vector<PartPlace> parts_;
};

/// What the model holds and costs, as `inspect` shows it.
void print_model(const ModelFile& file);
Json model_json(const ModelFile& file);

/// A sentence on the rate, the lags and the filters.
std::string memory_text(const MemoryLayout& memory);

void print_cost(const Cost& cost);
/// The keys flash_bytes, ram_bytes, instructions and instructions_with_sd.
Json cost_json(const Cost& cost);

}  // namespace sparcap::tool
