#include "monitor/stored_file.hpp"

#include "io/text_file.hpp"

namespace sparcap::tool {

StoredKind stored_kind(std::string_view bytes) {
    const std::string_view magic = bytes.substr(0, 4);
    return magic == "SPCM"   ? StoredKind::model
           : magic == "SPCB" ? StoredKind::bundle
           : magic == "SPCS" ? StoredKind::state
                             : StoredKind::other;
}

std::string read_stored(const std::string& path) { return read_bytes(path, 512U << 20); }

}  // namespace sparcap::tool
