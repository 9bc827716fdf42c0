#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "study/distribution.hpp"
#include "study/limit_states/failure_modes.hpp"

/// What the reliability methods take and give.
namespace sparcap::tool::study {

struct Settings {
    double cov = 0.05;  ///< Sampling goes on until the coefficient of variation is this small,
    double max_calls;   ///< or until about so many margins have been evaluated.
    Random random;
    std::size_t threads = 0;

    /// The same, with another stream of random numbers.
    Settings stream(std::uint64_t number) const {
        return {cov, max_calls, random.stream(number), threads};
    }
};

/// An estimate with its 95 % interval. NaN stands for what a method cannot give.
struct Probability {
    double pf = 0.0;
    double low = not_a_number;
    double high = not_a_number;
    double cov = not_a_number;
};

/// The exact binomial interval of Clopper and Pearson.
Probability counted_probability(double failures, double samples);
/// An interval that is symmetric in the logarithm. `half_width` is at 95 %.
Probability estimated_probability(double pf, double sd, double half_width);

/// The mean of independent values, and its standard error.
struct Tally {
    double count = 0.0, sum = 0.0, squares = 0.0;

    /// Leaves `count` to the caller, since most values are 0.
    void add(double value) {
        sum += value;
        squares += value * value;
    }
    void merge(const Tally& other);
    double mean() const { return sum / count; }
    double error() const;
    /// Student's, at 95 %.
    double half_width() const;
    /// How many values would bring the coefficient of variation to `cov`; infinite if all are 0.
    double count_for(double cov) const;
};

/// An estimate on the way to the final one.
struct Stage {
    double samples;
    Probability probability;
};

/// A tally as it stood now and then, ever more seldom.
class History {
public:
    void note(double samples, const Tally& tally);
    /// The sum of tallies that were sampled independently, as if they had all grown together.
    static std::vector<Stage> of_sum(const std::vector<History>& terms);

private:
    std::vector<std::pair<double, Tally>> entries_;
};

/// How many batches to add to `done` on the way to `needed`: a few more than seem enough, at most
/// three times as many again, and never beyond `most`. 0 when there is no more to do.
std::size_t next_round(std::size_t done, double needed, double most);

/// Weighted points of the system's failure domain.
struct FailureSample {
    Matrix points;
    Vector weights;

    /// Adds `other`, with its weights scaled to sum to `total`.
    void add(const FailureSample& other, double total);
    /// At most `count` of the points, with the same total weight, by systematic resampling.
    FailureSample thinned(double count) const;
};

struct ModeAnalysis {
    std::string method;
    Probability probability;
    /// Its part of the system's pf: a failure in k modes at once gives each 1 / k.
    double part = 0.0;
    /// From FORM only, in the system's space: the design point, and the normal there.
    Vector design_point{}, direction{};
};

struct Analysis {
    std::string method;
    Probability system;
    std::vector<ModeAnalysis> modes;
    Matrix correlation;  ///< Of the Gaussian copula of the margins.
    FailureSample failures;
    std::vector<std::string> warnings;
    std::vector<Stage> convergence{};  ///< Of the system's pf.
};

/// The evidence on one mode, from a method that aims at that mode alone.
struct ModeTally {
    Tally own, part;
    double samples = 0.0;  ///< Drawn for it. For subset simulation, the tallies count runs.
    History history;       ///< Of `part`.
    FailureSample failures;
    double undefined = 0.0;  ///< The weight of the points whose margin is NaN,
    Vector undefined_at;     ///< and one of them, in the system's space.

    /// Finds each failing point's part, and keeps the points. Sets no count.
    static ModeTally of(const Mode& mode, const Matrix& failing_points, const Vector& weights,
                        Random& random);
    void merge(const ModeTally& other);
    double count_for(double cov) const;
};

}  // namespace sparcap::tool::study
