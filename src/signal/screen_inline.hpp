#pragma once
#include "../math/strict.hpp"

#include "sparcap/signal/screen.hpp"

namespace sparcap {

SPARCAP_INLINE bool Screen::accept_inline(float sample) noexcept {
    if (SPARCAP_RARELY(!(sample >= settings_.low && sample <= settings_.high) || sample == last_)) {
        return accept_unusual(sample);
    }
    last_ = sample;
    repeats_ = 0;
    return true;
}

}  // namespace sparcap
