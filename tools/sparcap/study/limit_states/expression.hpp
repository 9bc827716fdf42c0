#pragma once
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// A formula over named numbers, which several threads may evaluate at once.
class Expression {
public:
    /// Throws InputError, beginning with `place`, for bad syntax and for a name not in `names`.
    Expression(std::string text, const std::vector<std::string>& names, const std::string& place);
    ~Expression();

    /// The names that it uses, as indices into `names`.
    const std::vector<std::size_t>& used() const { return used_; }

    /// One value for each row of `table`, where used()[i] is in column `columns`[i].
    void evaluate(const Matrix& table, const std::vector<std::size_t>& columns,
                  double* values) const;

private:
    struct Parser;
    std::unique_ptr<Parser> borrow_parser() const;

    std::string text_;
    std::vector<std::string> spellings_;  // Of used_, as the formula has them.
    std::vector<std::size_t> used_;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Parser>> idle_;  // A parser serves one thread at a time.
};

}  // namespace sparcap::tool::study
