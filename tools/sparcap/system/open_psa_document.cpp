#include "system/open_psa_document.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/names.hpp"
#include "system/readers.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::size_t deepest_container = 100;

bool is_container(Element element) {
    const std::string_view tag = element.name();
    return tag == "define-fault-tree" || tag == "define-component";
}

/// "tree.component." for an element inside those.
std::string scope_of(Element element) {
    std::string scope;
    for (Element outer = element.parent(); !outer.empty(); outer = outer.parent()) {
        if (is_container(outer))
            scope.insert(0, outer.attribute("name").value() + std::string("."));
    }
    return scope;
}

bool is_private(Element definition) {
    while (!definition.empty() && definition.attribute("role").empty()) {
        definition = definition.parent();
    }
    return std::string_view(definition.attribute("role").value()) == "private";
}

}  // namespace

OpenPsaDocument::OpenPsaDocument(const std::string& text, std::string path)
    : path_(std::move(path)) {
    for (std::size_t end = text.find('\n'); end != std::string::npos;
         end = text.find('\n', end + 1)) {
        line_ends_.push_back(static_cast<std::ptrdiff_t>(end));
    }
    // The text is UTF-8 by now, whatever its declaration says.
    const pugi::xml_parse_result parsed =
        xml_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (parsed.status != pugi::status_ok) {
        fail("{}: bad XML: {}", place_at(parsed.offset), parsed.description());
    }
    const Element root = xml_.document_element();
    if (std::string_view(root.name()) != "opsa-mef") {
        refuse(root, "is not <opsa-mef>, so this is not an Open-PSA model");
    }
    if (!root.next_sibling().empty()) refuse(root, "must be the last thing in the file");
    index(root, 0);
}

void OpenPsaDocument::index(Element container, std::size_t depth) {
    if (depth > deepest_container) {
        refuse(container, fmt::format("is nested more than {} deep", deepest_container));
    }
    for (const Element element : arguments(container, 0, SIZE_MAX)) {
        const std::string_view tag = element.name();
        if (is_container(element) || tag == "model-data") {
            index(element, depth + 1);
            continue;
        }
        const bool event =
            tag == "define-gate" || tag == "define-basic-event" || tag == "define-house-event";
        if (!event && tag != "define-parameter") refuse(element, "is not supported");
        if (event) events_.push_back(element);
        auto& named = event ? named_events_ : named_parameters_;
        const auto [entry, is_new] = named.emplace(name_of(element), element);
        if (!is_new) refuse(element, "is already defined, at " + place(entry->second));
        named.emplace(scope_of(element) + element.attribute("name").value(), element);
    }
}

std::string OpenPsaDocument::name_of(Element definition) const {
    const std::string name = definition.attribute("name").value();
    if (name.empty()) refuse(definition, "has no name");
    return is_private(definition) ? scope_of(definition) + name : name;
}

Element OpenPsaDocument::resolve(Element reference) const {
    const bool parameter = std::string_view(reference.name()) == "parameter";
    const auto& named = parameter ? named_parameters_ : named_events_;
    for (std::string scope = scope_of(reference);;) {
        const auto found = named.find(scope + reference.attribute("name").value());
        if (found != named.end()) return found->second;
        if (scope.empty()) return {};
        scope.pop_back();
        scope.erase(scope.rfind('.') + 1);
    }
}

std::string OpenPsaDocument::place_at(std::ptrdiff_t offset) const {
    const auto end = std::lower_bound(line_ends_.begin(), line_ends_.end(), offset);
    return fmt::format("{}:{}", path_, end - line_ends_.begin() + 1);
}

void OpenPsaDocument::refuse(Element element, const std::string& cause) const {
    const std::string name = element.attribute("name").value();
    fail("{}: <{}>{} {}", place(element), element.name(), name.empty() ? "" : " '" + name + "'",
         cause);
}

std::vector<Element> OpenPsaDocument::arguments(Element element, std::size_t least,
                                                std::size_t most) const {
    std::vector<Element> found;
    for (const Element child : element.children()) {
        if (child.type() != pugi::node_element) refuse(element, "holds text, which has no meaning");
        const std::string_view tag = child.name();
        if (tag != "label" && tag != "attributes") found.push_back(child);
    }
    if (found.size() < least || found.size() > most) {
        const bool few = found.size() < least;
        const char* limit = least == most ? "" : few ? "at least " : "at most ";
        refuse(element, fmt::format("holds {} elements, and must hold {}{}", found.size(), limit,
                                    few ? least : most));
    }
    return found;
}

double OpenPsaDocument::number(Element element, const char* attribute) const {
    return number_in(element.attribute(attribute).value(), place(element),
                     fmt::format("the {} of <{}>", attribute, element.name()));
}

bool OpenPsaDocument::truth(Element constant) const {
    const std::string value = lower_case(constant.attribute("value").value());
    if (value == "true" || value == "1") return true;
    if (value != "false" && value != "0") refuse(constant, "needs the value true or false");
    return false;
}

}  // namespace sparcap::tool::system
