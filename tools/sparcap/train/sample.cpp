#include "train/sample.hpp"

#include <algorithm>

namespace sparcap::tool {

Sample Sample::subset(const std::vector<std::size_t>& indices) const {
    Sample part{{x.rows, indices.size()}, {y.rows, indices.size()}, {}};
    for (std::size_t i = 0; i < indices.size(); ++i) {
        std::copy_n(x.column(indices[i]), x.rows, part.x.column(i));
        std::copy_n(y.column(indices[i]), y.rows, part.y.column(i));
        part.weights.push_back(weights[indices[i]]);
    }
    return part;
}

Sample Sample::thinned(std::size_t most) const { return subset(spread_indices(size(), most)); }

std::vector<std::size_t> spread_indices(std::size_t count, std::size_t most) {
    std::vector<std::size_t> indices(std::min(count, most));
    // A fixed stride could keep step with a factorial design or a rotor, and miss most of it.
    Draws draws(count);
    for (std::size_t i = 0; i < indices.size(); ++i) {
        const std::size_t first = i * count / indices.size();
        indices[i] = first + draws.below((i + 1) * count / indices.size() - first);
    }
    return indices;
}

}  // namespace sparcap::tool
