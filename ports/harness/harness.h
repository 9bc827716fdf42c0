/* What a test program needs of its machine, so that one source runs on every target. It starts at
 * main(argc, argv) and is run by ports/run. On a Cortex-M the files are the emulator's host's. */
#ifndef SPARCAP_HARNESS_H
#define SPARCAP_HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Each port has its own of these. ---- */

enum { HARNESS_OUTPUT = -2, HARNESS_ERRORS = -3 }; /* Files that are always open. */

/* Returns -1 on failure. A file opened to write starts empty. */
int harness_open(const char* path, bool to_write);
/* Returns the bytes read: fewer than asked for only at the end of the file. */
size_t harness_read(int file, void* buffer, size_t bytes);
bool harness_write(int file, const void* buffer, size_t bytes);
void harness_close(int file);
__attribute__((noreturn)) void harness_exit(int code);

/* The memory that harness_take hands out; aligned to 8 bytes. */
uint8_t* harness_pool(size_t* bytes);

/* True on a Cortex-M. Elsewhere the figures below are 0. */
bool harness_measures(void);
/* Calls call(context) on a stack of its own, and returns its exact number of instructions, which
 * must be under 1.3e9. Calls cannot be nested. */
uint32_t harness_count(void (*call)(void*), void* context);
/* The deepest byte that counted calls have written on that stack, since this was last asked. */
uint32_t harness_stack_bytes(void);
/* The library's code and constants in this image. */
uint32_t harness_library_bytes(void);
/* Those of the compiler's run-time libraries, such as memcpy and software doubles. */
uint32_t harness_runtime_bytes(void);

/* ---- Built on those. What fails here ends the program with a message and exit code 2. ---- */

__attribute__((noreturn)) void harness_fail(const char* subject, const char* cause);
/* Aligned to 8 bytes, and never given back. */
void* harness_take(size_t bytes);
/* A whole file, in memory from harness_take. */
void* harness_load(const char* path, size_t* bytes);
void harness_save(const char* path, const void* data, size_t bytes);
uint64_t harness_parse(const char* decimal);

/* Each prints a line of a name, a space and a value: in decimal, or as 16 hexadecimal digits. */
void harness_print(const char* name, uint64_t value);
void harness_print_hex(const char* name, uint64_t value);

#ifdef __cplusplus
}

/// harness_count for a lambda. The few instructions that fetch its captures are counted too.
template <typename Call>
uint32_t harness_count(Call call) {
    return harness_count([](void* context) { (*static_cast<Call*>(context))(); }, &call);
}
#endif
#endif
