/* The Cortex-M harness against functions whose instructions and stack can be counted by eye. */
#include "harness.h"

#define BARE __attribute__((naked, noinline)) static void
#define IN_REGISTER __attribute__((unused))

BARE only_return(IN_REGISTER void* context) { __asm__("bx lr"); }
BARE count_down(IN_REGISTER void* turns) { __asm__("1: subs r0, #1\n bne 1b\n bx lr"); }
BARE use_200_bytes(IN_REGISTER void* context) {
    __asm__("sub sp, #200\n str r0, [sp]\n add sp, #200\n bx lr");
}

static void expect(const char* what, uint32_t measured, uint32_t expected) {
    if (measured == expected) return;
    harness_print("measured", measured);
    harness_print("expected", expected);
    harness_fail(what, "is wrong");
}

int main(void) {
    expect("the count of a return", harness_count(only_return, NULL), 1);
    /* Every phase of the timer against the instructions. */
    for (uintptr_t turns = 1; turns < 200; ++turns) {
        expect("the count of a loop", harness_count(count_down, (void*)turns), 2 * turns + 1);
    }
    expect("the count of a long loop", harness_count(count_down, (void*)5000000), 10000001);
    expect("the stack of a loop", harness_stack_bytes(), 0);
    expect("the count of a frame", harness_count(use_200_bytes, NULL), 4);
    expect("the stack of a frame", harness_stack_bytes(), 200);
    expect("the stack once read", harness_stack_bytes(), 0);
    return 0;
}
