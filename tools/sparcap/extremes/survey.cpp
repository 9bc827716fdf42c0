#include "extremes/survey.hpp"

#include <algorithm>
#include <cmath>

#include "loads/summary.hpp"

namespace sparcap::tool::extremes {

void Survey::Moments::add(double value) {
    if (count_ == 0.0) first_ = value;
    count_ += 1.0;
    sum_ += value - first_;
    squares_ += (value - first_) * (value - first_);
}

double Survey::Moments::sd() const {
    return std::sqrt(std::fabs(squares_ - sum_ * sum_ / count_) / count_);
}

Survey::Survey(std::size_t channels)
    : ranges_(channels, {Interval().high, Interval().low}), across_files_(channels) {}

void Survey::start_file(std::size_t /*file*/, double step_s) {
    step_s_ = step_s;
    rows_ = 0;
    in_file_.assign(ranges_.size(), {});
}

void Survey::rows(const float* values, std::size_t count) {
    for (std::size_t row = 0; row < count; ++row) {
        for (std::size_t i = 0; i < ranges_.size(); ++i) {
            const double value = *values++;
            if (!(std::fabs(value) <= double{Screen::largest})) continue;
            ranges_[i] = {std::min(ranges_[i].low, value), std::max(ranges_[i].high, value)};
            in_file_[i].add(value);
        }
    }
    rows_ += count;
}

void Survey::end_file() {
    durations_s_.push_back(loads::span_s(rows_, step_s_));
    for (std::size_t i = 0; i < in_file_.size(); ++i) {
        if (!(in_file_[i].sd() > 0.0)) continue;
        across_files_[i].means.add(in_file_[i].mean());
        across_files_[i].log_sds.add(std::log(in_file_[i].sd()));
    }
}

bool Survey::files_differ(std::size_t channel) const {
    // For two files: means two standard deviations apart, or twice the scatter.
    const AcrossFiles& files = across_files_[channel];
    return files.means.sd() > std::exp(files.log_sds.mean()) || files.log_sds.sd() > M_LN2 / 2;
}

}  // namespace sparcap::tool::extremes
