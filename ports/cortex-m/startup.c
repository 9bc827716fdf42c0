/* From reset to main(argc, argv). */
#include <string.h>

#include "harness.h"
#include "semihosting.h"

#define CPACR (*(volatile uint32_t*)0xE000ED88)
enum { FPU_FULL_ACCESS = 0xF << 20, MOST_ARGUMENTS = 15 };

extern uint8_t stack_top[], data_image[], data_start[], data_end[], bss_start[], bss_end[];
extern uint8_t pool_start[], pool_end[];

int main(int argc, char** argv);
void reset(void);

uint8_t* harness_pool(size_t* bytes) {
    *bytes = (size_t)(pool_end - pool_start);
    return pool_start;
}

/* The emulator joins the arguments with spaces. */
__attribute__((noinline)) static int run_main(void) {
    static char line[4096];
    static char* argv[MOST_ARGUMENTS + 1];
    if (semihost(SYS_GET_CMDLINE, (uintptr_t[]){(uintptr_t)line, sizeof line}) != 0) {
        harness_fail("the command line", "is too long");
    }
    int argc = 0;
    for (char* next = line; *next != '\0';) {
        if (argc == MOST_ARGUMENTS) harness_fail("the command line", "has too many words");
        argv[argc++] = next;
        while (*next != '\0' && *next != ' ') ++next;
        if (*next == ' ') *next++ = '\0';
    }
    return main(argc, argv);
}

void reset(void) {
    /* Any floating-point instruction before this would fault. */
    CPACR |= FPU_FULL_ACCESS;
    __asm__ volatile("dsb\n isb" ::: "memory");
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    harness_exit(run_main());
}

__attribute__((used)) static void report_fault(void) {
    static const char message[] = "the processor faulted\n";
    harness_write(HARNESS_ERRORS, message, sizeof message - 1);
    harness_exit(3);
}

/* The stack may be what broke. */
__attribute__((naked)) static void fault(void) {
    __asm__("ldr r0, =stack_top\n mov sp, r0\n b report_fault");
}

__attribute__((section(".vectors"), used)) static const struct {
    void* stack;
    void (*handlers[6])(void);
} vectors = {stack_top, {reset, fault, fault, fault, fault, fault}};
