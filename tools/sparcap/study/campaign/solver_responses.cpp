#include "study/campaign/solver_responses.hpp"

#include <memory>
#include <numeric>

#include "io/error.hpp"

namespace sparcap::tool::study {

Responses solver_responses(const TomlTable& study, const std::string& study_path,
                           const Variables& variables, const Execution& execution,
                           std::uint64_t seed) {
    Responses responses;
    responses.source = "the solver";
    responses.inputs.resize(variables.size());
    std::iota(responses.inputs.begin(), responses.inputs.end(), 0);
    responses.outputs = read_solver_outputs(study, variables);
    const auto started = std::make_shared<std::optional<Campaign>>();
    responses.evaluate = [=](const Matrix& points, const std::vector<std::size_t>& wanted) {
        if (!*started) started->emplace(study, study_path, variables, execution, seed);
        Campaign& campaign = **started;
        if (campaign.solver().seeds > 1) {
            study.table("solver").refuse("seeds",
                                         "a limit state needs one result at each point; make the "
                                         "scatter a variable instead");
        }
        const std::size_t first = campaign.runs().size();
        campaign.add(points);
        Matrix values(0, campaign.solver().outputs.size());
        for (std::size_t i = first; i < campaign.runs().size(); ++i) {
            if (!campaign.outcomes()[i].ok()) {
                fail(
                    "{}; a run without a result may be a failure, so no pf can be given (--retry "
                    "repeats it)",
                    campaign.trouble_of(i));
            }
            values.add_row(campaign.outcomes()[i].outputs.data());
        }
        return values.with_columns(wanted);
    };
    return responses;
}

}  // namespace sparcap::tool::study
