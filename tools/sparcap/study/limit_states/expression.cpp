#include "study/limit_states/expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <climits>
#include <cmath>
#include <cstring>

#include "io/error.hpp"
#include "io/names.hpp"
#include "study/special.hpp"

namespace sparcap::tool::study {
namespace {

/// muparser's own min and max would hide a NaN.
template <int Sign>
double extreme(const double* values, int count) {
    double best = values[0];
    for (int i = 1; i < count; ++i) {
        if (std::isnan(values[i]) || Sign * values[i] > Sign * best) best = values[i];
    }
    return best;
}

/// Takes the spellings of Python, Fortran, spreadsheets and word processors too.
std::string in_usual_spelling(std::string text) {
    for (const auto& [other, usual] : {std::pair{"**", "^"}, {"\u2212", "-"}, {"\u00A0", " "}}) {
        for (auto at = text.find(other); at != std::string::npos; at = text.find(other, at)) {
            text.replace(at, std::strlen(other), usual);
        }
    }
    bool in_function_name = false;
    for (auto letter = text.rbegin(); letter != text.rend(); ++letter) {
        const auto code = static_cast<unsigned char>(*letter);
        in_function_name = code == '(' || (in_function_name && std::isalnum(code) != 0);
        if (in_function_name) *letter = static_cast<char>(std::tolower(code));
    }
    return text;
}

bool assigns(const std::string& text) {
    for (std::size_t at = text.find_first_of("<>!="); at != std::string::npos;) {
        const bool pair = text[at + 1] == '=';
        if (text[at] == '=' && !pair) return true;
        at = text.find_first_of("<>!=", at + (pair ? 2 : 1));
    }
    return false;
}

/// Whether the whole formula is a comparison, and so is 0 or 1.
bool compares(const std::string& text) {
    int depth = 0, least_depth = INT_MAX;
    std::string outermost;
    for (const char letter : text) {
        depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
        if (letter == '(' || letter == ')' || letter == ' ' || depth > least_depth) continue;
        if (depth < least_depth) outermost.clear();
        least_depth = depth;
        outermost += letter;
    }
    return outermost.find('?') == std::string::npos &&
           outermost.find_first_of("<>=&|") != std::string::npos;
}

}  // namespace

struct Expression::Parser {
    Parser(const std::string& text, const std::vector<std::string>& names) : values(names.size()) {
        std::string letters = parser.ValidNameChars();
        for (int byte = 0x80; byte <= 0xFF; ++byte) letters += static_cast<char>(byte);  // UTF-8.
        parser.DefineNameChars(letters.c_str());
        parser.DefineConst("_pi", pi);  // Its own has 13 digits.
        parser.DefineFun("min", extreme<-1>);
        parser.DefineFun("max", extreme<1>);
        parser.DefineFun(
            "pow", +[](double base, double power) { return std::pow(base, power); });
        for (std::size_t i = 0; i < names.size(); ++i) parser.DefineVar(names[i], &values[i]);
        parser.SetExpr(text);
    }
    Vector values;
    mu::Parser parser;
};

Expression::Expression(std::string text, const std::vector<std::string>& names,
                       const std::string& place)
    : text_(in_usual_spelling(std::move(text))) {
    if (assigns(text_)) fail("{}: has an '='; write only the margin, which fails below 0", place);
    if (compares(text_))
        fail("{}: a comparison is never below 0; write the margin, such as \"strength - stress\"",
             place);
    try {
        const Parser probe(text_, {});
        for (const auto& entry : probe.parser.GetUsedVar()) {
            const std::string& name = entry.first;
            const std::vector<std::size_t> matches = matches_of(name, names);
            if (matches.empty()) {
                fail("{}: unknown name '{}'{}", place, name,
                     lower_case(name) == "pi" ? "; the constant is _pi" : suggestion(name, names));
            }
            if (matches.size() > 1) fail("{}: several things are called '{}'", place, name);
            spellings_.push_back(name);
            used_.push_back(matches.front());
        }
        idle_.push_back(std::make_unique<Parser>(text_, spellings_));
        int results = 0;
        idle_.front()->parser.Eval(results);
        if (results != 1) {
            fail("{}: has a comma outside a function; the decimal mark is a point", place);
        }
    } catch (const mu::ParserError& error) {
        fail("{}: cannot read the expression: {}", place, error.GetMsg());
    }
}

Expression::~Expression() = default;

std::unique_ptr<Expression::Parser> Expression::borrow_parser() const {
    // One lock for all, as muparser's constructor writes to static members.
    static std::mutex construction;
    {
        const std::lock_guard lock(mutex_);
        if (!idle_.empty()) {
            std::unique_ptr<Parser> parser = std::move(idle_.back());
            idle_.pop_back();
            return parser;
        }
    }
    const std::lock_guard lock(construction);
    auto parser = std::make_unique<Parser>(text_, spellings_);
    parser->parser.Eval();
    return parser;
}

void Expression::evaluate(const Matrix& table, const std::vector<std::size_t>& columns,
                          double* values) const {
    std::unique_ptr<Parser> parser = borrow_parser();
    for (std::size_t row = 0; row < table.rows(); ++row) {
        for (std::size_t i = 0; i < columns.size(); ++i) parser->values[i] = table[row][columns[i]];
        values[row] = parser->parser.Eval();
    }
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(parser));
}

}  // namespace sparcap::tool::study
