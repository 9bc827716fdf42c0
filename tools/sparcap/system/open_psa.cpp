#include <fmt/core.h>

#include <cmath>

#include "system/open_psa_document.hpp"
#include "system/readers.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::size_t deepest_formula = 500;

class FormulaReader {
public:
    FormulaReader(const OpenPsaDocument& document, TreeBuilder& builder)
        : document_(document), builder_(builder) {}

    Node gate_of_formula(Element formula, std::size_t depth) {
        if (depth > deepest_formula) {
            document_.refuse(formula, fmt::format("is nested more than {} deep", deepest_formula));
        }
        const std::string_view tag = formula.name();
        const auto inputs = [&](std::size_t least = 1, std::size_t most = SIZE_MAX) {
            NodeIds ids;
            for (const Element argument : document_.arguments(formula, least, most)) {
                ids.push_back(input_of(argument, depth + 1));
            }
            return ids;
        };
        const auto added = [&](Node node) {
            return builder_.add(document_.place(formula), std::move(node));
        };
        const auto negated = [&](Node node) {
            return gate_of(Kind::negation, {added(std::move(node))});
        };
        if (is_reference(formula)) return gate_of(Kind::any, {input_of(formula, depth)});
        if (tag == "constant") return constant_of(document_.truth(formula));
        if (tag == "and") return gate_of(Kind::all, inputs());
        if (tag == "or") return gate_of(Kind::any, inputs());
        if (tag == "not") return gate_of(Kind::negation, inputs(1, 1));
        if (tag == "xor") return gate_of(Kind::odd, inputs());
        if (tag == "nand") return negated(gate_of(Kind::all, inputs()));
        if (tag == "nor") return negated(gate_of(Kind::any, inputs()));
        if (tag == "atleast") return gate_of(Kind::at_least, inputs(), count(formula, "min"));
        if (tag == "iff") {
            const Node odd = gate_of(Kind::odd, inputs());
            return odd.inputs.size() % 2 == 0 ? negated(odd) : odd;
        }
        if (tag == "imply") {
            const NodeIds ids = inputs(2, 2);
            return gate_of(Kind::any, {added(gate_of(Kind::negation, {ids[0]})), ids[1]});
        }
        if (tag != "cardinality") document_.refuse(formula, "is not supported");
        Node enough = gate_of(Kind::at_least, inputs(), count(formula, "min"));
        const std::uint32_t most = count(formula, "max");
        if (most < enough.least) document_.refuse(formula, "has a max below its min");
        if (most >= enough.inputs.size()) return enough;
        const Node too_many = gate_of(Kind::at_least, enough.inputs, most + 1);
        return gate_of(Kind::all, {added(enough), added(negated(too_many))});
    }

private:
    static bool is_reference(Element formula) {
        const std::string_view tag = formula.name();
        return tag == "gate" || tag == "basic-event" || tag == "house-event" || tag == "event";
    }

    NodeId input_of(Element formula, std::size_t depth) {
        const std::string place = document_.place(formula);
        if (!is_reference(formula)) return builder_.add(place, gate_of_formula(formula, depth));
        document_.arguments(formula, 0, 0);
        const Element definition = document_.resolve(formula);
        return builder_.use(
            definition.empty() ? formula.attribute("name").value() : document_.name_of(definition),
            place);
    }

    std::uint32_t count(Element formula, const char* attribute) const {
        const double value = document_.number(formula, attribute);
        if (value < 0.0 || value > 1e9 || value != std::floor(value)) {
            document_.refuse(formula, fmt::format("needs a count as its {}", attribute));
        }
        return static_cast<std::uint32_t>(value);
    }

    const OpenPsaDocument& document_;
    TreeBuilder& builder_;
};

}  // namespace

void read_open_psa(const std::string& text, const std::string& path, TreeBuilder& builder) {
    const OpenPsaDocument document(text, path);
    FormulaReader formulas(document, builder);
    OpenPsaValues values(document, builder.tree);
    for (const Element definition : document.events()) {
        const std::string_view tag = definition.name();
        Node node;
        if (tag == "define-gate") {
            node = formulas.gate_of_formula(document.arguments(definition, 1, 1).front(), 0);
        } else if (tag == "define-basic-event") {
            node.life = values.lifetime_of(definition);
        } else {
            const std::vector<Element> given = document.arguments(definition, 0, 1);
            node = constant_of(!given.empty() && document.truth(given.front()));
        }
        builder.define(document.name_of(definition), document.place(definition), std::move(node));
    }
}

}  // namespace sparcap::tool::system
