/* Instruction counts, stack depth and code sizes.
 *
 * QEMU has no cycle counter, but ports/run makes each instruction take 128 ns of its virtual time,
 * in which the board's 25 MHz timer counts down by 3.2. Rounding a difference is therefore exact.
 */
#include "harness.h"

struct timer {
    uint32_t control, value, reload;
};
#define TIMER ((volatile struct timer*)0x40000000)
#define PAINT 0xC5A17E3BU
enum { OWN_INSTRUCTIONS = 2 }; /* The call, and one of the two readings. */

extern uint32_t counted_stack_bottom[], counted_stack_top[];
extern uint8_t library_start[], library_end[], runtime_start[], runtime_end[];

static void paint_from(uint32_t* word) {
    while (word != counted_stack_top) *word++ = PAINT;
}

#define IN_REGISTER __attribute__((unused))
__attribute__((naked, noinline)) static uint32_t ticks_of(
    IN_REGISTER void* context, IN_REGISTER void (*call)(void*), IN_REGISTER uint32_t* stack,
    IN_REGISTER const volatile uint32_t* clock) {
    __asm__(
        "push {r4, r5, r6, lr}\n"
        "mov r4, sp\n"
        "mov sp, r2\n"
        "mov r5, r3\n"
        "ldr r6, [r5]\n"
        "blx r1\n"
        "ldr r0, [r5]\n"
        "subs r0, r6, r0\n"
        "mov sp, r4\n"
        "pop {r4, r5, r6, pc}");
}

static void prepare(void) {
    if (TIMER->control != 0) return;
    paint_from(counted_stack_bottom);
    TIMER->reload = UINT32_MAX;
    TIMER->value = UINT32_MAX;
    TIMER->control = 1;
}

bool harness_measures(void) { return true; }

uint32_t harness_count(void (*call)(void*), void* context) {
    prepare();
    const uint64_t ticks = ticks_of(context, call, counted_stack_top, &TIMER->value);
    return (uint32_t)((5 * ticks + 8) / 16) - OWN_INSTRUCTIONS;
}

uint32_t harness_stack_bytes(void) {
    prepare();
    uint32_t* deepest = counted_stack_bottom;
    while (deepest != counted_stack_top && *deepest == PAINT) ++deepest;
    paint_from(deepest);
    return (uint32_t)(counted_stack_top - deepest) * sizeof *deepest;
}

uint32_t harness_library_bytes(void) { return (uint32_t)(library_end - library_start); }
uint32_t harness_runtime_bytes(void) { return (uint32_t)(runtime_end - runtime_start); }
