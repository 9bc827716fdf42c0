/* The harness on Linux, the host included. It measures nothing. */
#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64
#include "harness.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int harness_open(const char* path, bool to_write) {
    return open(path, to_write ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY, 0666);
}

size_t harness_read(int file, void* buffer, size_t bytes) {
    size_t done = 0;
    while (done < bytes) {
        const ssize_t count = read(file, (char*)buffer + done, bytes - done);
        if (count < 0) harness_fail("input", "cannot be read");
        if (count == 0) break;
        done += (size_t)count;
    }
    return done;
}

bool harness_write(int file, const void* buffer, size_t bytes) {
    if (file == HARNESS_OUTPUT) file = STDOUT_FILENO;
    if (file == HARNESS_ERRORS) file = STDERR_FILENO;
    return write(file, buffer, bytes) == (ssize_t)bytes;
}

void harness_close(int file) { close(file); }
void harness_exit(int code) { exit(code); }

uint8_t* harness_pool(size_t* bytes) {
    static uint64_t pool[(256 << 20) / sizeof(uint64_t)];
    *bytes = sizeof pool;
    return (uint8_t*)pool;
}

bool harness_measures(void) { return false; }

uint32_t harness_count(void (*call)(void*), void* context) {
    call(context);
    return 0;
}

uint32_t harness_stack_bytes(void) { return 0; }
uint32_t harness_library_bytes(void) { return 0; }
uint32_t harness_runtime_bytes(void) { return 0; }
