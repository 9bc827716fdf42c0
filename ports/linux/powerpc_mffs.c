/* For the tests under QEMU 7.2, whose reference values come from the C library's libm.
 *
 * That reads the floating-point status with later forms of the mffs instruction, which older
 * processors run as plain mffs, and this QEMU refuses. So each is made plain when first met. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define OPCODE_BITS 0xFC0007FEU
#define MFFS 0xFC00048EU
#define FORM_BITS 0x001FF800U

static void make_plain(int number, siginfo_t* info, void* context) {
    (void)number;
    const ucontext_t* const state = context;
    uint32_t* const instruction = (uint32_t*)state->uc_mcontext.regs->nip;
    const uintptr_t page_bytes = (uintptr_t)sysconf(_SC_PAGESIZE);
    void* const page = (void*)((uintptr_t)instruction & -page_bytes);
    if ((*instruction & OPCODE_BITS) != MFFS || (*instruction & FORM_BITS) == 0 ||
        mprotect(page, page_bytes, PROT_READ | PROT_WRITE | PROT_EXEC) != 0) {
        psiginfo(info, "not an mffs");
        abort();
    }
    *instruction &= ~FORM_BITS;
}

__attribute__((constructor)) static void watch_for_mffs(void) {
    const struct sigaction action = {.sa_sigaction = make_plain, .sa_flags = SA_SIGINFO};
    sigaction(SIGILL, &action, NULL);
}
