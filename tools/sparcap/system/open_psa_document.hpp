#pragma once
#include <map>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <unordered_map>
#include <vector>

#include "system/tree.hpp"

namespace sparcap::tool::system {

using Element = pugi::xml_node;

/// An Open-PSA file with its definitions indexed by name.
class OpenPsaDocument {
public:
    /// Throws InputError for bad XML, and for definitions that a fault tree does not have.
    OpenPsaDocument(const std::string& text, std::string path);

    /// Gates, basic events and house events, in the order of the file.
    const std::vector<Element>& events() const { return events_; }
    /// A public definition's own name; a private one's has the names of its containers in front.
    std::string name_of(Element definition) const;
    /// The definition that a reference means, seen from where it stands; null if there is none.
    Element resolve(Element reference) const;

    std::string place(Element element) const { return place_at(element.offset_debug()); }
    [[noreturn]] void refuse(Element element, const std::string& cause) const;
    /// The child elements, without labels and attributes. Refuses another number of them.
    std::vector<Element> arguments(Element element, std::size_t least, std::size_t most) const;
    double number(Element element, const char* attribute) const;
    bool truth(Element constant) const;

private:
    std::string place_at(std::ptrdiff_t offset) const;
    void index(Element container, std::size_t depth);

    std::string path_;
    std::vector<std::ptrdiff_t> line_ends_;
    pugi::xml_document xml_;
    std::vector<Element> events_;
    std::unordered_map<std::string, Element> named_events_, named_parameters_;
};

/// The stochastic layer: turns the expression of a basic event into its lifetime.
class OpenPsaValues {
public:
    /// Notes in `tree` where a value holds at its time only, or is the mean of a distribution.
    OpenPsaValues(const OpenPsaDocument& document, Tree& tree) : document_(document), tree_(tree) {}

    Lifetime lifetime_of(Element basic_event);

private:
    struct Value {
        double number = 0.0;
        bool timed = false;  ///< It depends on the mission time.
    };
    Element parameter_of(Element reference) const;
    Element behind_parameters(Element expression) const;
    std::optional<Lifetime> law_of(Element expression);
    Value value_of(Element expression, std::size_t depth);
    Value value_of_parameter(Element reference, std::size_t depth);

    const OpenPsaDocument& document_;
    Tree& tree_;
    std::map<Element, std::optional<Value>> parameters_;  ///< Empty while being evaluated.
    bool uses_means_ = false;
};

}  // namespace sparcap::tool::system
