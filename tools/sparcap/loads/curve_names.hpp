#pragma once
#include <string>

namespace sparcap::tool {

/// The end of a message on an unknown S-N curve. It offers only the class that was named, since
/// the nearest spelling may be a kinder curve.
std::string curve_suggestion(const std::string& name);

}  // namespace sparcap::tool
