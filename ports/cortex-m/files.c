/* The host's files and exit code, through semihosting. */
#include <string.h>

#include "harness.h"
#include "semihosting.h"

/* The modes of fopen, by number. The console's name, opened to append, is standard error. */
enum { READ_BINARY = 1, WRITE_BINARY = 5, APPEND = 8 };
enum { APPLICATION_EXIT = 0x20026 };

static int open_in_mode(const char* path, uintptr_t mode) {
    return semihost(SYS_OPEN, (uintptr_t[]){(uintptr_t)path, mode, strlen(path)});
}

int harness_open(const char* path, bool to_write) {
    return open_in_mode(path, to_write ? WRITE_BINARY : READ_BINARY);
}

size_t harness_read(int file, void* buffer, size_t bytes) {
    const int32_t left = semihost(SYS_READ, (uintptr_t[]){file, (uintptr_t)buffer, bytes});
    if (left < 0) harness_fail("input", "cannot be read");
    return bytes - (size_t)left;
}

bool harness_write(int file, const void* buffer, size_t bytes) {
    const bool console = file == HARNESS_OUTPUT || file == HARNESS_ERRORS;
    if (console) file = open_in_mode(":tt", file == HARNESS_OUTPUT ? WRITE_BINARY : APPEND);
    const int32_t left = semihost(SYS_WRITE, (uintptr_t[]){file, (uintptr_t)buffer, bytes});
    if (console) harness_close(file);
    return left == 0;
}

void harness_close(int file) { semihost(SYS_CLOSE, (uintptr_t[]){file}); }

void harness_exit(int code) {
    for (;;) semihost(SYS_EXIT_EXTENDED, (uintptr_t[]){APPLICATION_EXIT, code});
}
