#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// One run of the solver.
struct Run {
    std::size_t number = 0;  ///< Its row of results.csv, from 1.
    std::uint32_t seed = 0;  ///< From 1 to 2^31 - 1, which every solver takes.
    Vector values;           ///< Of the study's variables.
};

/// Text with places for a run's values: {{NAME}}, or {{NAME:FORMAT}} with a format such as 12.4e.
/// NAME is a variable, `seed`, `run` or `study_dir`.
class TemplateText {
public:
    /// Throws InputError for an unknown name or format, beginning with `place`, and with the line
    /// where `is_file`.
    TemplateText(const std::string& text, const std::vector<std::string>& variables,
                 const std::string& study_folder, const std::string& place, bool is_file);

    std::string filled(const Run& run) const;
    /// Whether it has a place for the seed.
    bool uses_seed() const;
    /// Whether it is the same for every run.
    bool is_constant() const { return fields_.empty(); }

private:
    enum class Kind : std::uint8_t { variable, seed, run };
    struct Field {
        std::string before;
        Kind kind;
        std::size_t variable;
        std::string format;

        std::string filled(const Run& run) const;
    };

    std::vector<Field> fields_;
    std::string tail_;
};

}  // namespace sparcap::tool::study
