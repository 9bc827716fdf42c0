/* The part of the harness that is the same on every target. */
#include "harness.h"

#include <string.h>

static size_t taken;

static void put(int file, const char* text) {
    if (!harness_write(file, text, strlen(text))) harness_exit(2);
}

void harness_fail(const char* subject, const char* cause) {
    put(HARNESS_ERRORS, subject);
    put(HARNESS_ERRORS, ": ");
    put(HARNESS_ERRORS, cause);
    put(HARNESS_ERRORS, "\n");
    harness_exit(2);
}

void* harness_take(size_t bytes) {
    size_t size = 0;
    uint8_t* const start = harness_pool(&size) + taken;
    if (bytes > size - taken) harness_fail("memory", "this target has too little");
    taken += (bytes + 7) & ~(size_t)7;
    return start;
}

void* harness_load(const char* path, size_t* bytes) {
    const int file = harness_open(path, false);
    if (file == -1) harness_fail(path, "cannot be read");
    size_t size = 0;
    uint8_t* const start = harness_pool(&size) + taken;
    *bytes = harness_read(file, start, size - taken);
    harness_close(file);
    if (*bytes == size - taken) harness_fail(path, "is too large for this target's memory");
    return harness_take(*bytes);
}

void harness_save(const char* path, const void* data, size_t bytes) {
    const int file = harness_open(path, true);
    if (file == -1 || !harness_write(file, data, bytes)) harness_fail(path, "cannot be written");
    harness_close(file);
}

uint64_t harness_parse(const char* decimal) {
    uint64_t value = 0;
    const char* digit = decimal;
    do {
        if (*digit < '0' || *digit > '9' || digit - decimal > 18) {
            harness_fail(decimal, "is not a whole number of up to 19 digits");
        }
        value = 10 * value + (uint64_t)(*digit - '0');
    } while (*++digit != '\0');
    return value;
}

static void print_line(const char* name, uint64_t value, unsigned base, int least_digits) {
    char text[24];
    char* first = text + sizeof text;
    *--first = '\0';
    *--first = '\n';
    for (int digits = 0; value != 0 || digits < least_digits; ++digits, value /= base) {
        *--first = "0123456789abcdef"[value % base];
    }
    *--first = ' ';
    put(HARNESS_OUTPUT, name);
    put(HARNESS_OUTPUT, first);
}

void harness_print(const char* name, uint64_t value) { print_line(name, value, 10, 1); }
void harness_print_hex(const char* name, uint64_t value) { print_line(name, value, 16, 16); }
