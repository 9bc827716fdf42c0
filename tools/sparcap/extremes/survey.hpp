#pragma once
#include <cstdint>
#include <vector>

#include "extremes/limits.hpp"
#include "extremes/records.hpp"

namespace sparcap::tool::extremes {

/// What a pass shows without any limit: the channels' ranges, and how the files compare.
class Survey : public RowSink {
public:
    explicit Survey(std::size_t channels);

    void start_file(std::size_t file, double step_s) override;
    void gap(std::uint64_t /*missing_rows*/) override {}
    void rows(const float* values, std::size_t count) override;
    void end_file() override;

    const std::vector<Interval>& ranges() const { return ranges_; }
    const std::vector<double>& durations_s() const { return durations_s_; }
    /// Whether the files' means or scatters differ by more than seeds of one condition do.
    bool files_differ(std::size_t channel) const;

private:
    class Moments {
    public:
        void add(double value);
        double mean() const { return first_ + sum_ / count_; }
        /// NaN without values.
        double sd() const;

    private:
        double first_ = 0.0;  // The sums are of the rest, so that a large mean costs no digits.
        double count_ = 0.0;
        double sum_ = 0.0;
        double squares_ = 0.0;
    };

    struct AcrossFiles {
        Moments means;
        Moments log_sds;
    };

    std::vector<Interval> ranges_;
    std::vector<Moments> in_file_;
    std::vector<AcrossFiles> across_files_;
    std::vector<double> durations_s_;
    double step_s_ = 0.0;
    std::uint64_t rows_ = 0;
};

}  // namespace sparcap::tool::extremes
