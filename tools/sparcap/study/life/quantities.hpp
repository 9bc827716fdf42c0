#pragma once
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "study/variables.hpp"

namespace sparcap::tool::study {

/// The numbers of one component. Each is fixed, has a law of its own, or is one of the study's
/// variables, which its modes may share.
class Quantities {
public:
    using Id = std::size_t;
    struct Range {
        double least, most;
    };
    static constexpr Range positive{1e-300, infinity};
    static constexpr Range not_negative{0.0, infinity};

    /// `variables` must outlive this.
    explicit Quantities(const Variables& variables) : variables_(&variables) {}

    /// Throws InputError for a number outside `range`, and for a law with over 1 % outside it.
    /// Rarer values are moved to its ends.
    Id read(const TomlTable& table, const std::string& key, Range range = positive);
    Id read(const TomlTable& table, const std::string& key, Range range, double otherwise);
    Id fixed(double value);
    /// Makes `id` as high within its law as `leader` is within its own, if it has its own.
    void tie(Id id, Id leader);

    /// Where `id` has its own uncut law of this family, normal or lognormal, fixes it at its median
    /// and returns the sd of it or of its logarithm. Otherwise returns 0.
    double take_out(Id id, Family family);

    bool varies(Id id) const { return entries_[id].law.has_value(); }
    std::size_t size() const { return entries_.size(); }
    double median(Id id) const { return value_at(entries_[id], 0.0); }
    Vector medians() const;
    /// The study's variables that are used, in rising order.
    std::vector<std::size_t> shared() const;

    /// How many independent values one draw takes.
    std::size_t dimension() const;
    /// A row of every quantity for each row of standard normal `scores`.
    Matrix draw(const Matrix& scores) const;

private:
    struct Entry {
        double value = 0.0;
        Range range{-infinity, infinity};
        std::optional<Distribution> law{};
        std::optional<Family> plain{};  // Where it is an uncut normal or lognormal law of its own.
        std::optional<std::size_t> variable{};
        std::optional<Id> leader{};

        bool has_own_score() const { return law && !variable && !leader; }
    };
    static double value_at(const Entry& entry, double score);

    const Variables* variables_;
    std::vector<Entry> entries_;
};

}  // namespace sparcap::tool::study
