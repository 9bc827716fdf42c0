#pragma once
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "study/fit/fit.hpp"
#include "study/life/quantities.hpp"
#include "study/life/spectrum.hpp"

namespace sparcap::tool::study {

/// The family of a known law, by its name in a study file or a Fit.
Family family_of(const std::string& name);

/// A mode's `stress_range`: one value, a law, or a sample with the law fitted to it.
struct Ranges {
    enum class Form : std::uint8_t { constant, law, sample };
    Form form = Form::constant;
    std::string source;  ///< For a person.

    Quantities::Id scale = 0;  ///< What every range is in proportion to.
    /// Of a law. A normal, lognormal or Gumbel one may be given by its mean and sd.
    Family family = Family::weibull;
    bool by_mean_and_sd = false;
    Quantities::Id first = 0, second = 0, min = 0, max = 0;
    double stretch = 1.0;  ///< On `second`.
    double share = 1.0;    ///< Of the cycles that have a range at all.

    std::shared_ptr<RangeSample> sample;
    std::vector<Fit> fits;  ///< To the sample; the one in use is first.

    /// As RangeLaw::moment(), for these values of the quantities, before `scale`.
    double moment(const double* values, double m, double low, double high) const;
};

/// Reads the stress ranges of a study's modes. Formulas share one sample of its variables.
class RangeReader {
public:
    /// The variables and the lists must outlive this. `files` gets those that are read.
    RangeReader(TomlTable study, const Variables& variables, std::uint64_t seed,
                std::vector<std::string>& warnings, std::vector<std::string>& files);

    Ranges read(const TomlTable& mode, Quantities& quantities);

private:
    Vector from_formula(const TomlTable& table);
    void read_file(const TomlTable& table, Vector& ranges, Vector& counts);
    void draw_cycles();

    TomlTable study_;
    const Variables* variables_;
    std::uint64_t seed_;
    std::vector<std::string>*warnings_, *files_;
    std::vector<std::string> names_;  // Of the columns of cycles_: variables, then outputs.
    Matrix cycles_;
};

}  // namespace sparcap::tool::study
