/* A user's C program: monitors the numbers on standard input, and prints the digest. */
#include <inttypes.h>
#include <sparcap/sparcap.h>
#include <stdio.h>

#include "bundle.h"

static uint64_t arena[SPARCAP_ARENA_BYTES / 8];
static uint64_t buffer[SPARCAP_SNAPSHOT_BYTES / 8];

int main(void) {
    sparcap_monitor* monitor = NULL;
    sparcap_snapshot* snapshot = NULL;
    sparcap_status status =
        sparcap_init(sparcap_bundle, sizeof sparcap_bundle, arena, sizeof arena, &monitor);
    for (float load = 0; scanf("%f", &load) == 1;) sparcap_step(monitor, &load);
    if (status == SPARCAP_OK) {
        status = sparcap_take_snapshot(monitor, buffer, sizeof buffer, &snapshot);
    }
    if (status != SPARCAP_OK) {
        fprintf(stderr, "%s\n", sparcap_message(status));
        return 1;
    }
    printf("%016" PRIx64 "\n", sparcap_digest(snapshot));
    return 0;
}
