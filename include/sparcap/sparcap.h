/* The whole C API of sparcap: a Monitor, made from a bundle, in memory that the caller owns.
 *
 * Two tasks share the work. The control task calls the functions that take a sparcap_monitor; they
 * have bounded times, given in docs/firmware.md. Now and then it takes a snapshot and hands that
 * to a slow task, which calls the functions that take a sparcap_snapshot. The two objects share
 * only the bundle, which nothing writes. Neither may be used by two tasks at once.
 *
 * No function allocates, blocks or keeps global state. A number that cannot be computed is NaN.
 * Texts are UTF-8, and point into the bundle. Later releases may add fields at a struct's end. */
#ifndef SPARCAP_H
#define SPARCAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define SPARCAP_NODISCARD __attribute__((warn_unused_result))
#else
#define SPARCAP_NODISCARD
#endif

typedef enum sparcap_status {
    SPARCAP_OK = 0,
    SPARCAP_BAD_ARGUMENT = 1,     /* A null pointer, or an index out of range. */
    SPARCAP_MISALIGNED = 2,       /* A buffer does not start on a multiple of 8 bytes. */
    SPARCAP_TOO_SMALL = 3,        /* A buffer is smaller than its reported size. */
    SPARCAP_WRONG_KIND = 4,       /* The bytes are not a bundle. */
    SPARCAP_TRUNCATED = 5,        /* They end before the size in their header. */
    SPARCAP_CORRUPT = 6,          /* The CRC does not match. */
    SPARCAP_TOO_NEW = 7,          /* A later release wrote them. */
    SPARCAP_MALFORMED = 8,        /* The CRC matches, but the content breaks the format's rules. */
    SPARCAP_BAD_ARITHMETIC = 9,   /* Floating point is fused, flushed to zero or rounded oddly. */
    SPARCAP_SELF_TEST_FAILED = 10 /* A model does not reproduce its probe points. */
} sparcap_status;

/* A short English sentence in static storage. */
const char* sparcap_message(sparcap_status status);

/* ---- Setting up ---- */

typedef struct sparcap_monitor sparcap_monitor;
typedef struct sparcap_snapshot sparcap_snapshot;

/* The exact sizes of the two buffers, the same on every target. The header that `sparcap export`
 * writes has them as constants. */
SPARCAP_NODISCARD sparcap_status sparcap_sizes(const void* bundle, size_t bundle_bytes,
                                               size_t* arena_bytes, size_t* snapshot_bytes);

/* Checks every byte of the bundle, and makes an empty Monitor in the arena. Both must be aligned to
 * 8 bytes, and stay where they are; the bundle may be in flash. On failure *monitor is null.
 * There is nothing to free. */
SPARCAP_NODISCARD sparcap_status sparcap_init(const void* bundle, size_t bundle_bytes, void* arena,
                                              size_t arena_bytes, sparcap_monitor** monitor);

/* ---- The control task. With a null monitor these do nothing. ---- */

/* Takes one sample of each input channel, in the bundle's order and input units, at its sample
 * rate. Pass NaN for a reading that is missing. */
void sparcap_step(sparcap_monitor* monitor, const float* inputs);

/* Says that the record breaks here, for so many calls of sparcap_step (0 if unknown). A gap is not
 * time. Open rainflow cycles stay open; windows and models' memories start anew, and so do
 * clusters of peaks unless the gap is known to be shorter than the declustering time. */
void sparcap_gap(sparcap_monitor* monitor, uint64_t missing_samples);

/* Sets the caller's operating mode, such as producing or idling, from the next sample on. It starts
 * as 0. A change ends the running window. */
SPARCAP_NODISCARD sparcap_status sparcap_set_mode(sparcap_monitor* monitor, uint32_t mode);

/* A channel's latest value, in its unit; NaN if that is stale, or there is no such channel. */
float sparcap_value(const sparcap_monitor* monitor, uint32_t channel);

/* Copies the Monitor into `buffer`, which must be aligned to 8 bytes and not overlap the arena.
 * It costs one copy of the arena. On failure *snapshot is null. */
SPARCAP_NODISCARD sparcap_status sparcap_take_snapshot(const sparcap_monitor* monitor, void* buffer,
                                                       size_t buffer_bytes,
                                                       sparcap_snapshot** snapshot);

/* ---- The slow task. A getter fails only with SPARCAP_BAD_ARGUMENT, and then writes nothing. ----
 */

typedef enum sparcap_method { SPARCAP_PER_CHANNEL = 0, SPARCAP_GAIDAI_XING = 1 } sparcap_method;

typedef struct sparcap_summary {
    const char* name; /* The turbine's. */
    double sample_rate_hz;
    uint64_t samples;  /* Calls of sparcap_step. */
    double duration_s; /* From the first sample to the last, less the gaps. */
    uint64_t gaps;
    double missing_s;
    /* Windows in which the channel that decides the state had no valid sample. Each kept the state
     * before it. */
    uint64_t unclassified_windows;
    uint32_t inputs; /* The first so many channels. */
    uint32_t channels;
    uint32_t limits; /* A two-sided channel has two. */
    uint32_t states; /* Mode times the number of bins, plus bin. */
} sparcap_summary;

SPARCAP_NODISCARD sparcap_status sparcap_get_summary(const sparcap_snapshot* snapshot,
                                                     sparcap_summary* summary);

/* A 64-bit hash of all that has been measured: equal digests mean the same bits. It reads the whole
 * state, so it is not sliced. */
uint64_t sparcap_digest(const sparcap_snapshot* snapshot);

typedef struct sparcap_channel {
    const char* name;
    const char* unit;
    double min; /* Over the whole life. */
    double max;
    double valid_s;
    uint64_t invalid_samples;     /* All that were refused, */
    uint64_t implausible_samples; /* of which so many were finite but out of bounds. */
    uint64_t stuck_samples;
    bool stale; /* The latest sample was refused or stuck. */
    /* Fatigue, with the open residue as half cycles; NaN where it is not configured. */
    double cycles;
    double damage;
    uint64_t overloads;       /* Cycles whose mean reached the ultimate stress. */
    uint64_t forced_closures; /* Cycles closed early because the residue was full. */
    uint32_t slopes;
} sparcap_channel;

SPARCAP_NODISCARD sparcap_status sparcap_get_channel(const sparcap_snapshot* snapshot,
                                                     uint32_t channel, sparcap_channel* result);

/* A damage-equivalent load: a range, for one cycle in each valid second. */
typedef struct sparcap_del {
    double m;
    double value;
} sparcap_del;

SPARCAP_NODISCARD sparcap_status sparcap_get_del(const sparcap_snapshot* snapshot, uint32_t channel,
                                                 uint32_t slope, sparcap_del* result);

#define SPARCAP_SPECTRUM_BINS 96

/* Bin i has the cycles with ranges from edges[i] up to edges[i + 1]. */
typedef struct sparcap_spectrum {
    float edges[SPARCAP_SPECTRUM_BINS + 1];
    double cycles[SPARCAP_SPECTRUM_BINS];
} sparcap_spectrum;

SPARCAP_NODISCARD sparcap_status sparcap_get_spectrum(const sparcap_snapshot* snapshot,
                                                      uint32_t channel, sparcap_spectrum* result);

/* Does one bounded slice of the tail fits, and returns true once they are all done (or at once for
 * a null snapshot). The getters below fail until then, and where the bundle has no limits. */
bool sparcap_assess(sparcap_snapshot* snapshot);

/* An estimate with the ends of its 95 % band. */
typedef struct sparcap_band {
    double estimate;
    double low;
    double high;
} sparcap_band;

/* Where a rate comes from, or why there is none. */
typedef enum sparcap_basis {
    SPARCAP_FITTED = 0,
    SPARCAP_COUNTED = 1, /* The limit was passed, so its exceedances were counted. */
    SPARCAP_TOO_FEW_EVENTS = 2,
    SPARCAP_NO_SCATTER = 3, /* The signal, or the top of it, does not vary. */
    SPARCAP_WRONG_SIDE = 4  /* The signal was never on the safe side of the limit. */
} sparcap_basis;

/* The bits of `doubts`. */
typedef enum sparcap_doubt {
    SPARCAP_FEW_EVENTS = 1,   /* A fit rests on under 50 events. */
    SPARCAP_TREND = 2,        /* The events drift: the record is not stationary. */
    SPARCAP_OUTLIER = 4,      /* The highest events stand far apart from the rest. */
    SPARCAP_POOR_FIT = 8,     /* The tail's form does not describe the events. */
    SPARCAP_FAR_LIMIT = 16,   /* The rate is under 1e-4 in the time observed. */
    SPARCAP_OFTEN_BEYOND = 32 /* Most events pass the limit. */
} sparcap_doubt;

/* How often any limit is passed, in the long term. */
typedef struct sparcap_extremes {
    sparcap_method method;
    sparcap_basis basis; /* That of the governing limit. */
    sparcap_band rate_per_hour;
    /* The weight of the states in which some limit has no rate. They are not taken as safe: the
     * weights of the other states are scaled up in their place. */
    double unassessed_weight;
    uint32_t governing_limit;
    uint32_t doubts; /* Of all limits. */
} sparcap_extremes;

SPARCAP_NODISCARD sparcap_status sparcap_get_extremes(const sparcap_snapshot* snapshot,
                                                      sparcap_extremes* result);

/* The chance of at least one exceedance in so many hours. */
sparcap_band sparcap_probability(sparcap_band rate_per_hour, double hours);

typedef struct sparcap_limit {
    uint32_t channel;
    bool lower;
    double level;
    sparcap_basis basis;
    uint32_t doubts;
    sparcap_band rate_per_hour; /* Of this limit alone. */
    double share;               /* Its rate over the sum of all limits' rates. */
    uint64_t events;            /* These two are 0 for Gaidai-Xing, which merges the channels. */
    uint64_t exceedances;
    /* The levels passed once in 1 and in 50 years; NaN where the fits do not bound them. */
    sparcap_band return_level_1y;
    sparcap_band return_level_50y;
} sparcap_limit;

SPARCAP_NODISCARD sparcap_status sparcap_get_limit(const sparcap_snapshot* snapshot, uint32_t limit,
                                                   sparcap_limit* result);

typedef struct sparcap_state {
    double weight;
    double hours;
    sparcap_basis basis;
    sparcap_band rate_per_hour; /* While in this state, of the limits that have a rate in it. */
    uint32_t unassessed_limits;
    /* Gaidai-Xing only: p_k = exp(d - (a lambda + b)^c) above the cut-on. */
    uint64_t peaks;
    double cut_on, a, b, c, d;
} sparcap_state;

SPARCAP_NODISCARD sparcap_status sparcap_get_state(const sparcap_snapshot* snapshot, uint32_t state,
                                                   sparcap_state* result);

/* Gaidai-Xing's empirical p_k at lambda = level / SPARCAP_LEVELS is exceedances / trials. */
#define SPARCAP_LEVELS 256

typedef struct sparcap_level {
    uint64_t exceedances;
    uint64_t trials;
} sparcap_level;

/* Fails for a k that the bundle does not count. */
SPARCAP_NODISCARD sparcap_status sparcap_get_level(const sparcap_snapshot* snapshot, uint32_t state,
                                                   uint32_t k, uint32_t level,
                                                   sparcap_level* result);

#ifdef __cplusplus
}
#endif
#endif
