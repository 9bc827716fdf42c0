#pragma once

/// Defining SPARCAP_OMIT_<PART> drops every call to that part, so that the linker can leave it out.
/// A bundle that needs it then gets Status::omitted. No size or result changes.
namespace sparcap::detail {

#ifdef SPARCAP_OMIT_GAIDAI_XING
constexpr bool with_gaidai_xing = false;
#else
constexpr bool with_gaidai_xing = true;
#endif

#ifdef SPARCAP_OMIT_MODELS
constexpr bool with_models = false;
#else
constexpr bool with_models = true;
#endif

#ifdef SPARCAP_OMIT_DRIFT
constexpr bool with_drift = false;
#else
constexpr bool with_drift = true;
#endif

#ifdef SPARCAP_OMIT_SYSTEM
constexpr bool with_system = false;
#else
constexpr bool with_system = true;
#endif

}  // namespace sparcap::detail
