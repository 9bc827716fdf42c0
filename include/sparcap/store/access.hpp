#pragma once

namespace sparcap::detail {

/// The one friend of every part. It lets the library's own code reach their state, without
/// making that state public.
struct Access;

}  // namespace sparcap::detail
