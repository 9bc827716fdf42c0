#pragma once
#include <string>
#include <vector>

#include "monitor/feed.hpp"
#include "monitor/host_monitor.hpp"

namespace sparcap::tool {

/// A checkpoint on the desk.
struct StateFile {
    std::string path;
    std::string checkpoint;
    std::string bundle;
    Provenance provenance;
    std::vector<std::string> warnings;
};

/// Reads a checkpoint, or the newest good one in an image of a ring of them. Throws InputError.
StateFile read_state(const std::string& path);
StateFile parse_state(const std::string& bytes, const std::string& path);

/// Returns warnings that say what a changed configuration did to the history. Throws InputError if
/// the state is refused.
std::vector<std::string> restore_state(const StateFile& state, HostMonitor& monitor,
                                       bool may_discard);

/// The state's own Monitor.
HostMonitor open_state(const StateFile& state);

/// Replaces the file atomically.
void write_state(const std::string& path, HostMonitor& monitor, const Provenance& provenance);

/// Makes other processes wait between reading a state and writing it. A process that is killed
/// lets go.
class StateLock {
public:
    explicit StateLock(const std::string& state_path);
    StateLock(const StateLock&) = delete;
    StateLock& operator=(const StateLock&) = delete;
    ~StateLock();

private:
    std::string path_;
    int descriptor_ = -1;
};

}  // namespace sparcap::tool
