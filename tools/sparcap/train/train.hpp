#pragma once
#include <string>
#include <vector>

#include "train/dataset.hpp"
#include "train/model_file.hpp"
#include "train/train_options.hpp"
#include "train/validation.hpp"

namespace sparcap::tool {

struct Candidate {
    std::string model;
    std::string settings;
    Errors errors;
    Cost cost;           ///< The most that its parts take.
    double share = 0.0;  ///< In the model that was kept.
};

/// All in the output's own unit.
struct OutputResult {
    std::string name;
    std::string unit;
    std::string model;  ///< A family, "blend" or "constant".
    std::string settings;
    Errors errors;
    double sd_factor = Errors::none;    ///< The calibration of the sd, where there is one.
    std::vector<Candidate> candidates;  ///< Best first.
    /// For each complete row: its value, and the prediction and the calibrated sd (empty without
    /// one) of a model that had not seen it.
    std::vector<double> truth, held_out, held_out_sd;
};

struct TrainResult {
    ModelFile model;
    std::vector<OutputResult> outputs;
    std::size_t rows = 0;
    std::size_t skipped_rows = 0;
    std::string validation;  ///< How rows were held out, in words.
    Cost budget;
    std::vector<std::string> warnings;  ///< The dataset's included.
};

/// Cross-validates what the options allow, and fits the choice for each output to all rows.
/// The result depends on the seed but not on the threads. Throws InputError.
TrainResult train(const Dataset& data, const TrainOptions& options);

}  // namespace sparcap::tool
