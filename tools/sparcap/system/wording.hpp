#pragma once
#include <string>
#include <vector>

#include "system/result.hpp"

/// What the terminal and the report both say of a result.
namespace sparcap::tool::system {

/// "exact", "bounds" or "simulation"; empty for none.
std::string name_of(Method method);

struct Answer {
    std::string label;
    std::string value;  ///< With its unit.
    std::string basis;  ///< The method, and any interval.
};

/// The probability, the failure rate and the MTTF, as far as they are known.
std::vector<Answer> answers_of(const SystemResult& result);
/// One sentence on the methods and their sizes.
std::string methods_of(const SystemResult& result);

/// Highest posterior first.
std::vector<Diagnosis> ranked(std::vector<Diagnosis> subjects);
std::vector<std::string> diagnosis_header(const std::string& subject);
std::vector<std::string> diagnosis_row(const Diagnosis& diagnosis);

}  // namespace sparcap::tool::system
