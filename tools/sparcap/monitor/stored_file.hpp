#pragma once
#include <string>
#include <string_view>

namespace sparcap::tool {

enum class StoredKind { other, model, bundle, state };

/// By its first bytes.
StoredKind stored_kind(std::string_view bytes);

/// A whole model, bundle, state or configuration. Refuses more than 512 MiB.
std::string read_stored(const std::string& path);

}  // namespace sparcap::tool
