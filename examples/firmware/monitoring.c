/* A monitor in firmware: a control task feeds it, and a slow task assesses and saves it. */
#include <sparcap/sparcap.h>

#include "board.h"
#include "bundle.h" /* From sparcap export. */

#define SAMPLES_PER_SAVE ((uint32_t)(600 * SPARCAP_SAMPLE_RATE_HZ))

SPARCAP_ALIGNED static unsigned char arena[SPARCAP_ARENA_BYTES];
SPARCAP_ALIGNED static unsigned char buffer[SPARCAP_SNAPSHOT_BYTES];
static sparcap_monitor* monitor;
static sparcap_ring ring;
static uint32_t unsaved;
static sparcap_snapshot* _Atomic pending; /* Not null while the slow task owns the buffer. */

/* Before the tasks start. After a failure they do nothing, and the flash is left as it is. */
sparcap_status monitoring_start(void) {
    sparcap_status status =
        sparcap_init(sparcap_bundle, sizeof sparcap_bundle, arena, sizeof arena, &monitor);
    if (status != SPARCAP_OK) return status;
    ring.storage = board_flash(SPARCAP_CHECKPOINT_BYTES);
    const sparcap_restore_options options = {.scratch = buffer, .scratch_bytes = sizeof buffer};
    status = sparcap_resume(monitor, &ring, &options);
    if (status == SPARCAP_NO_CHECKPOINT) return SPARCAP_OK;
    if (status != SPARCAP_OK) monitor = NULL;
    sparcap_gap(monitor, 0); /* The power was off for an unknown time. */
    return status;
}

/* In the control task, at the sample rate. */
void monitoring_step(const float inputs[SPARCAP_INPUTS]) {
    sparcap_step(monitor, inputs);
    if (++unsaved < SAMPLES_PER_SAVE || pending != NULL) return;
    sparcap_snapshot* snapshot;
    if (sparcap_take_snapshot(monitor, buffer, sizeof buffer, &snapshot) == SPARCAP_OK) {
        pending = snapshot;
    }
    unsaved = 0;
}

/* In the slow task, again and again. Each call does one bounded piece. */
void monitoring_work(void) {
    sparcap_snapshot* const snapshot = pending;
    if (snapshot == NULL || !sparcap_assess(snapshot)) return;
    const sparcap_status saved = sparcap_save(&ring, snapshot);
    if (saved == SPARCAP_IN_PROGRESS) return;
    if (saved != SPARCAP_OK) board_alarm(sparcap_message(saved));

    sparcap_channel tower;
    sparcap_extremes risk;
    if (sparcap_get_channel(snapshot, SPARCAP_CHANNEL_TWRBSMYT, &tower) == SPARCAP_OK &&
        sparcap_get_extremes(snapshot, &risk) == SPARCAP_OK) {
        board_publish(tower.damage, risk.rate_per_hour.high, sparcap_digest(snapshot));
    }
    pending = NULL;
}
