#pragma once
#include "study/reliability/analysis.hpp"

namespace sparcap::tool::study {

/// Plain sampling of all modes together. A margin that is NaN throws InputError.
class MonteCarlo {
public:
    /// Draws a first few thousand samples.
    MonteCarlo(const FailureModes& modes, const Settings& settings);

    /// Goes on until the system's pf is as precise as the settings ask.
    void refine();

    Probability system() const { return counted_probability(counts_.system, counts_.samples); }
    const Matrix& correlation() const { return correlation_; }
    Analysis analysis() const;

private:
    struct Counts {
        double samples = 0.0, system = 0.0;
        Vector modes, parts;
        Matrix failures;
        Matrix margins;  // Of the first batches only.
    };
    Counts sample_batch(std::size_t number, bool keep_failures) const;
    std::vector<Counts> add_batches(std::size_t count);

    const FailureModes& modes_;
    Settings settings_;
    std::size_t batches_ = 0;
    Counts counts_;
    History history_;
    Matrix correlation_;
};

}  // namespace sparcap::tool::study
