/* Between monitoring.c and the rest of the firmware. */
#ifndef BOARD_H
#define BOARD_H

#include <sparcap/sparcap.h>

#include "bundle.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The firmware calls these. */
sparcap_status monitoring_start(void);
void monitoring_step(const float inputs[SPARCAP_INPUTS]);
void monitoring_work(void);

/* And provides these. */
sparcap_storage board_flash(uint32_t checkpoint_bytes);
void board_publish(double tower_damage, double exceedances_per_hour, uint64_t digest);
void board_alarm(const char* message);

#ifdef __cplusplus
}
#endif
#endif
