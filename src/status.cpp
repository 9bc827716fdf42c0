#include "sparcap/status.hpp"

namespace sparcap {

const char* message(Status status) noexcept {
    switch (status) {
        case Status::ok:
            return "ok";
        case Status::bad_argument:
            return "an argument or a setting is out of range";
        case Status::misaligned:
            return "a buffer is not aligned to 8 bytes";
        case Status::too_small:
            return "a buffer is smaller than its reported size";
        case Status::wrong_kind:
            return "not the expected kind of file";
        case Status::truncated:
            return "truncated: shorter than its header says";
        case Status::corrupt:
            return "damaged: the checksum does not match";
        case Status::too_new:
            return "written by a later version of sparcap";
        case Status::malformed:
            return "the content breaks the rules of the format";
        case Status::bad_arithmetic:
            return "floating point is fused, flushed to zero or not rounded to nearest";
        case Status::self_test_failed:
            return "a model does not reproduce its probe points";
        case Status::omitted:
            return "needs a part that this build leaves out";
        case Status::no_checkpoint:
            return "no checkpoint has been saved";
        case Status::other_turbine:
            return "the state of another turbine";
        case Status::other_rate:
            return "counted at another sample rate";
        case Status::would_discard:
            return "history would be discarded";
        case Status::storage_failed:
            return "the storage failed";
        case Status::in_progress:
            return "in progress";
        case Status::other_bundle:
            return "of another configuration, and no scratch memory was given";
    }
    return "unknown status";
}

}  // namespace sparcap
