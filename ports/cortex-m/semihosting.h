/* Arm's semihosting: a breakpoint asks the debugger, here the emulator, to do something. */
#ifndef SPARCAP_SEMIHOSTING_H
#define SPARCAP_SEMIHOSTING_H

#include <stdint.h>

enum semihosting_operation {
    SYS_OPEN = 0x01,
    SYS_CLOSE = 0x02,
    SYS_WRITE = 0x05,
    SYS_READ = 0x06,
    SYS_GET_CMDLINE = 0x15,
    SYS_EXIT_EXTENDED = 0x20
};

static inline int32_t semihost(enum semihosting_operation operation, uintptr_t* arguments) {
    register int32_t result __asm__("r0") = operation;
    register uintptr_t* block __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xab" : "+r"(result) : "r"(block) : "memory");
    return result;
}

#endif
