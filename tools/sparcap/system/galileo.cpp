#include <algorithm>
#include <cmath>
#include <map>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"
#include "system/readers.hpp"

namespace sparcap::tool::system {
namespace {

using study::Distribution;
using study::Family;

struct Word {
    std::string text;
    bool quoted = false;

    bool is(std::string_view keyword) const { return !quoted && lower_case(text) == keyword; }
};

struct Statement {
    std::string place;
    std::vector<Word> words;  ///< '=' is a word of its own.
};

class Scanner {
public:
    Scanner(std::string_view text, const std::string& path) : text_(text), path_(path) {}

    /// No words at the end of the text.
    Statement next() {
        Statement statement;
        while (skip_gaps()) {
            if (text_.front() == ';') {
                take(1);
                if (!statement.words.empty()) break;
                continue;
            }
            if (statement.words.empty()) statement.place = place();
            statement.words.push_back(word());
        }
        return statement;
    }

private:
    std::string place() const { return fmt::format("{}:{}", path_, line_); }
    bool starts(std::string_view start) const { return text_.substr(0, start.size()) == start; }

    std::string_view take(std::size_t count) {
        const std::string_view taken = text_.substr(0, count);
        line_ += static_cast<std::size_t>(std::count(taken.begin(), taken.end(), '\n'));
        text_.remove_prefix(taken.size());
        return taken;
    }

    /// Returns whether any text is left.
    bool skip_gaps() {
        for (;;) {
            take(text_.find_first_not_of(" \t\n"));
            if (starts("//")) {
                take(text_.find('\n'));
            } else if (starts("/*")) {
                const std::size_t end = text_.find("*/", 2);
                if (end == std::string_view::npos) fail("{}: a comment is never closed", place());
                take(end + 2);
            } else {
                return !text_.empty();
            }
        }
    }

    Word word() {
        if (starts("\"")) {
            const std::size_t end = text_.find_first_of("\"\n", 1);
            if (end == std::string_view::npos || text_[end] != '"') {
                fail("{}: a name has no closing quote", place());
            }
            return {std::string(take(end + 1).substr(1, end - 1)), true};
        }
        if (starts("=")) return {std::string(take(1))};
        std::string text(take(1));
        while (!text_.empty() && !starts("//") && !starts("/*") &&
               std::string_view(" \t\n;\"").find(text_.front()) == std::string_view::npos) {
            if (starts("=") && text.back() != '<') break;  // "pand<=" is one word.
            text += take(1);
        }
        return {text};
    }

    std::string_view text_;
    const std::string& path_;
    std::size_t line_ = 1;
};

/// The `key=value` pairs of a basic event.
class Attributes {
public:
    explicit Attributes(const Statement& statement) : statement_(statement) {
        const std::vector<Word>& words = statement.words;
        for (std::size_t i = 1; i < words.size(); i += 3) {
            if (i + 2 >= words.size() || !words[i + 1].is("=")) {
                refuse(fmt::format("expected key=value or ';' at {}", quoted_cell(words[i].text)));
            }
            const std::string key = lower_case(words[i].text);
            if (!values_.emplace(key, number_in(words[i + 2].text, statement.place, key)).second) {
                refuse(key + " is given twice");
            }
        }
    }

    bool has(const std::string& key) const { return values_.count(key) != 0; }

    double take(const std::string& key, double least, double most = infinity) {
        if (!has(key)) refuse(key + " is missing");
        const double value = values_.extract(key).mapped();
        if (value < least || value > most) {
            refuse(fmt::format("{} must be from {} to {}, not {}", key, least, most, value));
        }
        return value;
    }

    /// Refuses what was not taken, unless its value switches its feature off.
    void finish() const {
        static const std::map<std::string, double> neutral = {
            {"cov", 1.0}, {"res", 0.0}, {"repl", 1.0}, {"repair", 0.0}};
        for (const auto& [key, value] : values_) {
            const auto off = neutral.find(key);
            if (off == neutral.end() || off->second != value) {
                refuse(fmt::format("{}={} is not supported", key, value));
            }
        }
    }

    [[noreturn]] void refuse(const std::string& cause) const {
        fail("{}: event '{}': {}", statement_.place, statement_.words[0].text, cause);
    }

private:
    const Statement& statement_;
    std::map<std::string, double> values_;
};

Lifetime lifetime_of(Attributes& given) {
    if (given.has("prob")) return Lifetime(given.take("prob", 0.0, 1.0));
    if (given.has("shape")) {
        const double shape = given.take("shape", 0.05, 1e4);
        return Lifetime::of(
            Distribution(Family::weibull, shape, given.take("rate", 1e-100, 1e100)));
    }
    if (given.has("mean")) {
        const double mean = given.take("mean", -200.0, 200.0);
        return Lifetime::of(Distribution(Family::lognormal, mean, given.take("stddev", 1e-4, 10)));
    }
    const double rate = given.take("lambda", 0.0, 1e100);
    const double phases = given.has("phases") ? given.take("phases", 1.0, 1e6) : 1.0;
    if (phases == 1.0 || rate == 0.0) return Lifetime::exponential(rate);
    return Lifetime::of(Distribution(Family::gamma, phases, 1.0 / rate));
}

/// The K of "votK" or "KofN".
std::optional<std::uint32_t> votes_of(const std::string& type, const Statement& statement) {
    const auto is_count = [](const std::string& text) {
        return !text.empty() && text.size() < 9 && std::all_of(text.begin(), text.end(), is_digit);
    };
    if (type.rfind("vot", 0) == 0 && is_count(type.substr(3))) return std::stoul(type.substr(3));
    const std::size_t of = type.find("of");
    if (of == std::string::npos || !is_count(type.substr(0, of)) ||
        !is_count(type.substr(of + 2))) {
        return std::nullopt;
    }
    if (std::stoul(type.substr(of + 2)) != statement.words.size() - 2) {
        fail("{}: '{}' is a {} gate, but has {} inputs", statement.place, statement.words[0].text,
             type, statement.words.size() - 2);
    }
    return std::stoul(type.substr(0, of));
}

Node empty_gate(const std::string& type, const Statement& statement) {
    static const std::map<std::string, Kind> kinds = {
        {"and", Kind::all},           {"or", Kind::any},
        {"not", Kind::negation},      {"xor", Kind::odd},
        {"wsp", Kind::spare},         {"csp", Kind::spare},
        {"hsp", Kind::spare},         {"spare", Kind::spare},
        {"seq", Kind::sequence},      {"mutex", Kind::exclusion},
        {"pand", Kind::priority_and}, {"por", Kind::priority_or}};
    static const std::map<std::string, bool> strictness = {
        {"", false}, {"<=", false}, {"-inc", false}, {"-incl", false},
        {"<", true}, {"-ex", true}, {"-excl", true}};
    if (const auto votes = votes_of(type, statement)) return gate_of(Kind::at_least, {}, *votes);
    const std::string stem = type.substr(0, type.find_first_of("<-"));
    const auto kind = kinds.find(stem);
    const auto strict = strictness.find(type.substr(stem.size()));
    if (kind == kinds.end() || strict == strictness.end() ||
        (stem != type && stem != "pand" && stem != "por")) {
        fail("{}: '{}' has the gate type {}, which is not supported", statement.place,
             statement.words[0].text, quoted_cell(type));
    }
    Node gate = gate_of(kind->second, {});
    gate.strict = strict->second;
    return gate;
}

class Reader {
public:
    explicit Reader(TreeBuilder& builder) : builder_(builder) {}

    void read(const Statement& statement) {
        const std::vector<Word>& words = statement.words;
        if (words[0].is("param")) fail("{}: 'param' is not supported", statement.place);
        if (words[0].is("toplevel")) {
            if (words.size() != 2) fail("{}: expected toplevel \"NAME\";", statement.place);
            if (has_top_) fail("{}: there is already a toplevel", statement.place);
            has_top_ = true;
            builder_.set_top(words[1].text, statement.place);
        } else if (words.size() < 3 || words[1].quoted) {
            fail("{}: expected a gate's type and inputs, or an event's lambda=, after {}",
                 statement.place, quoted_cell(words[0].text));
        } else if (words[1].is("fdep") || words[1].is("pdep")) {
            read_dependency(statement);
        } else if (words[2].is("=")) {
            read_event(statement);
        } else {
            read_gate(statement);
        }
    }

    /// An event's own dorm= decides. Without one, it takes the factor that its gate is named for.
    void settle_dormancy() {
        for (const auto& [id, factor] : named_factors_) {
            Node& spare = builder_.tree.nodes[id];
            if (spare.kind != Kind::event || spare.dormancy == factor) continue;
            if (std::find(with_dorm_.begin(), with_dorm_.end(), id) == with_dorm_.end()) {
                spare.dormancy = factor;
                continue;
            }
            builder_.tree.warnings.push_back(
                fmt::format("{}: '{}' is a {} spare, but its own dorm={} is used", spare.place,
                            spare.name, factor == 0.0 ? "cold" : "hot", spare.dormancy));
        }
    }

private:
    NodeIds inputs_of(const Statement& statement, std::size_t first) {
        NodeIds inputs;
        for (std::size_t i = first; i < statement.words.size(); ++i) {
            if (statement.words[i].is("=")) {
                fail("{}: the gate '{}' has an '='; is a ';' missing?", statement.place,
                     statement.words[0].text);
            }
            inputs.push_back(builder_.use(statement.words[i].text, statement.place));
        }
        return inputs;
    }

    void read_dependency(const Statement& statement) {
        const std::vector<Word>& words = statement.words;
        const bool certain = words[1].is("fdep");
        if (!certain && (words.size() < 5 || !words[2].is("="))) {
            fail("{}: expected pdep=PROBABILITY, a trigger and its dependents", statement.place);
        }
        const double p = certain ? 1.0 : number_in(words[3].text, statement.place, "pdep");
        if (p < 0.0 || p > 1.0) fail("{}: pdep must be from 0 to 1, not {}", statement.place, p);
        const NodeIds inputs = inputs_of(statement, certain ? 2 : 4);
        builder_.define_dependency(words[0].text, statement.place, inputs.front(),
                                   {inputs.begin() + 1, inputs.end()}, p);
    }

    void read_event(const Statement& statement) {
        Attributes given(statement);
        Node event;
        event.life = lifetime_of(given);
        const bool has_dorm = given.has("dorm");
        if (has_dorm) event.dormancy = given.take("dorm", 0.0, 1e6);
        // The phase from which an inspection would act; inspections themselves are refused.
        if (given.has("interval")) given.take("interval", 0.0);
        given.finish();
        const NodeId id = builder_.define(statement.words[0].text, statement.place, event);
        if (has_dorm) with_dorm_.push_back(id);
    }

    void read_gate(const Statement& statement) {
        const std::string type = lower_case(statement.words[1].text);
        Node gate = empty_gate(type, statement);
        gate.inputs = inputs_of(statement, 2);
        for (std::size_t i = 1; i < gate.inputs.size() && (type == "csp" || type == "hsp"); ++i) {
            named_factors_[gate.inputs[i]] = type == "csp" ? 0.0 : 1.0;
        }
        if (is_restriction(gate.kind)) {
            builder_.define_restriction(statement.words[0].text, statement.place, gate);
        } else {
            builder_.define(statement.words[0].text, statement.place, gate);
        }
    }

    TreeBuilder& builder_;
    bool has_top_ = false;
    NodeIds with_dorm_;
    std::map<NodeId, double> named_factors_;
};

}  // namespace

void read_galileo(std::string_view text, const std::string& path, TreeBuilder& builder) {
    Scanner scanner(text, path);
    Reader reader(builder);
    for (Statement next = scanner.next(); !next.words.empty(); next = scanner.next()) {
        reader.read(next);
    }
    reader.settle_dormancy();
}

}  // namespace sparcap::tool::system
