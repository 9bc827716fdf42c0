#include "study/reliability/gaussian_system.hpp"

#include <algorithm>
#include <cmath>

#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {

Vector gaussian_parts(const Vector& pf, const Matrix& correlation, Random random) {
    constexpr double samples_in_all = 6000.0;
    const std::size_t count = pf.size();
    if (count == 1) return pf;
    const double total = sum_of(pf);
    const Matrix lower = cholesky(correlation);
    Vector limits(count), parts(count), scores(count);
    std::transform(pf.begin(), pf.end(), limits.begin(), normal_quantile);
    for (std::size_t mode = 0; mode < count; ++mode) {
        if (pf[mode] < 1e-290) continue;
        // Sample given that this mode fails, and share each failure with those that fail too.
        const auto samples = static_cast<std::size_t>(20.0 + samples_in_all * pf[mode] / total);
        const auto size = static_cast<double>(samples);
        const Matrix normals = random.normals(samples, count);
        for (std::size_t i = 0; i < samples; ++i) {
            for (std::size_t k = 0; k < count; ++k) scores[k] = dot(lower[k], normals[i], k + 1);
            const double within = (static_cast<double>(i) + 0.5) / size;
            const double shift = normal_quantile(within * pf[mode]) - scores[mode];
            double together = 1.0;
            for (std::size_t k = 0; k < count; ++k) {
                if (k != mode && scores[k] + correlation[k][mode] * shift < limits[k]) ++together;
            }
            parts[mode] += pf[mode] / (size * together);
        }
    }
    // Noise must not take the sum past what any dependence allows.
    const double sum = sum_of(parts);
    const double bounded = std::clamp(sum, *std::max_element(pf.begin(), pf.end()), 1.0);
    return sum > 0.0 ? scaled(parts, bounded / sum) : parts;
}

}  // namespace sparcap::tool::study
