/* The whole C API of sparcap: a Monitor, made from a bundle, in memory that the caller owns.
 *
 * Two tasks share the work. The control task calls the functions that take a sparcap_monitor; they
 * have bounded times, given in docs/firmware.md. Now and then it takes a snapshot and hands that
 * to a slow task, which calls the functions that take a sparcap_snapshot. The two objects share
 * only the bundle, which nothing writes. Neither may be used by two tasks at once.
 *
 * No function allocates, blocks or keeps global state. A number that cannot be computed is NaN.
 * Texts are UTF-8, and point into the bundle or the snapshot. Later releases may add fields at a
 * struct's end, so start the structs that you fill in as zeros. */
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

/* Aligns a buffer: SPARCAP_ALIGNED static unsigned char arena[SPARCAP_ARENA_BYTES]; */
#if defined(__GNUC__)
#define SPARCAP_ALIGNED __attribute__((aligned(8)))
#elif defined(_MSC_VER)
#define SPARCAP_ALIGNED __declspec(align(8))
#elif defined(__cplusplus)
#define SPARCAP_ALIGNED alignas(8)
#else
#define SPARCAP_ALIGNED _Alignas(8)
#endif

typedef enum sparcap_status {
    SPARCAP_OK = 0,
    SPARCAP_BAD_ARGUMENT = 1,      /* A null pointer, or an index out of range. */
    SPARCAP_MISALIGNED = 2,        /* A buffer does not start on a multiple of 8 bytes. */
    SPARCAP_TOO_SMALL = 3,         /* A buffer is smaller than its reported size. */
    SPARCAP_WRONG_KIND = 4,        /* The bytes are another kind of file. */
    SPARCAP_TRUNCATED = 5,         /* They end before the size in their header. */
    SPARCAP_CORRUPT = 6,           /* The CRC does not match. */
    SPARCAP_TOO_NEW = 7,           /* A later release wrote them. */
    SPARCAP_MALFORMED = 8,         /* The CRC matches, but the content breaks the format's rules. */
    SPARCAP_BAD_ARITHMETIC = 9,    /* Floating point is fused, flushed to zero or rounded oddly. */
    SPARCAP_SELF_TEST_FAILED = 10, /* A model does not reproduce its probe points. */
    SPARCAP_OMITTED = 11,          /* The bundle needs a part that this build leaves out. */
    SPARCAP_NO_CHECKPOINT = 12,    /* The storage is blank: the Monitor starts empty. */
    SPARCAP_OTHER_TURBINE = 13,    /* The checkpoint has another name. */
    SPARCAP_OTHER_RATE = 14,       /* It has another sample rate or decimation. */
    SPARCAP_WOULD_DISCARD = 15,    /* The bundle has no place for some of its history. */
    SPARCAP_STORAGE_FAILED = 16,   /* A read, write or erase failed, or a write did not hold. */
    SPARCAP_IN_PROGRESS = 17,      /* Call again. */
    SPARCAP_OTHER_BUNDLE = 18      /* It is of another bundle, and no scratch memory was given. */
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

#define SPARCAP_NAME_BYTES 48

/* Names the turbine, in place of the bundle's name, so that one bundle can serve a fleet. Call it
 * before restoring. Fails for a name that, with its final zero, exceeds SPARCAP_NAME_BYTES. */
SPARCAP_NODISCARD sparcap_status sparcap_set_name(sparcap_monitor* monitor, const char* name);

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

/* Says when the next sample is taken, in UTC seconds since 1970. Optional: it dates the record, and
 * changes no result. Call it after each start, and as often as you like. */
void sparcap_set_time(sparcap_monitor* monitor, double seconds);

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
    uint32_t limits;       /* A two-sided channel has two. */
    uint32_t states;       /* Mode times the number of bins, plus bin. */
    uint32_t drift_states; /* The same for the bins of drift; 0 where no channel is watched. */
    uint32_t events;       /* Of the fault tree; 0 without one. */
    double start_s;        /* The times of the first and the last sample, from sparcap_set_time. */
    double end_s;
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
    bool recomputed; /* A change of bundle took a DEL or the damage from the range spectrum. */
    uint64_t outside_domain; /* Predictions of the channel's model that were extrapolated. */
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

/* Of a channel with damage. Times are in years of 365.25 days, from now, at the mean rate so far:
 * 0 once the end has passed, and otherwise infinite while no damage has been counted. */
typedef struct sparcap_life {
    double beta;            /* The reliability index; infinite without damage. */
    double pf;              /* The probability of having failed by now. */
    double remaining_years; /* Until the damage reaches 1. */
    double years_to_target; /* Until beta falls to target_beta. */
    double target_beta;
} sparcap_life;

SPARCAP_NODISCARD sparcap_status sparcap_get_life(const sparcap_snapshot* snapshot,
                                                  uint32_t channel, sparcap_life* result);

typedef enum sparcap_drift_status {
    SPARCAP_UNSEEN_STATE = 0,
    SPARCAP_NO_DAMAGE = 1, /* The state's last window did no damage, and was left out. */
    SPARCAP_TOO_FEW_WINDOWS = 2,
    SPARCAP_ZERO_SIGMA = 3, /* The reference has no scatter to test against. */
    SPARCAP_STEADY = 4,
    SPARCAP_RISEN = 5, /* The two alarms: more damage than the reference, and less. */
    SPARCAP_FALLEN = 6
} sparcap_drift_status;

/* Recent windows of one channel in one state, against the reference. mu and sigma are of
 * m ln(DEL), with the window's DEL in the channel's unit. Never NaN: what is not known yet is 0. */
typedef struct sparcap_drift {
    sparcap_drift_status status;
    uint32_t state;
    uint32_t windows;
    double m;
    double reference_mu, reference_sigma;
    double mu, sigma;
    double evidence; /* An alarm begins at 1 or -1. */
    double kl, j, kl_transformed;
} sparcap_drift;

/* As a state: the one with the strongest evidence, a rise before a fall. */
#define SPARCAP_WORST_STATE UINT32_MAX

/* Fails for a channel whose drift is not watched. */
SPARCAP_NODISCARD sparcap_status sparcap_get_drift(const sparcap_snapshot* snapshot,
                                                   uint32_t channel, uint32_t state,
                                                   sparcap_drift* result);

/* Does one bounded slice of the tail fits and the fault tree, and returns true once they are all
 * done (or at once for a null snapshot). The getters below fail until then, and where the bundle
 * has no tree or no limits. */
bool sparcap_assess(sparcap_snapshot* snapshot);

/* The probability that the fault tree's top event has happened by now. */
SPARCAP_NODISCARD sparcap_status sparcap_get_system(const sparcap_snapshot* snapshot,
                                                    double* probability);

typedef struct sparcap_event {
    const char* name;
    bool live; /* Its probability is a channel's pf, and not a constant. */
    double probability;
} sparcap_event;

SPARCAP_NODISCARD sparcap_status sparcap_get_event(const sparcap_snapshot* snapshot, uint32_t event,
                                                   sparcap_event* result);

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

/* SPARCAP_BAD_ARGUMENT until sparcap_assess has returned true, and for a bundle without limits. */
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

/* ---- Checkpoints: a Monitor's whole state and its bundle, the same bytes on every target ---- */

/* The same for every snapshot of one bundle; 0 for a null one. */
size_t sparcap_checkpoint_bytes(const sparcap_snapshot* snapshot);

/* Writes a checkpoint in one go, to memory of any alignment. Fails if that is too small. */
SPARCAP_NODISCARD sparcap_status sparcap_write_checkpoint(const sparcap_snapshot* snapshot,
                                                          void* buffer, size_t buffer_bytes);

/* What a changed bundle does to the history, beside carrying it over exactly. */
typedef enum sparcap_change {
    SPARCAP_CHANNEL_ADDED = 0,
    SPARCAP_DEL_RECOMPUTED = 1,
    SPARCAP_DAMAGE_RECOMPUTED = 2,
    SPARCAP_LIMIT_ADDED = 3,
    SPARCAP_LIMIT_MOVED = 4,
    /* These need may_discard. */
    SPARCAP_CHANNEL_REMOVED = 5,
    SPARCAP_CHANNEL_RESTARTED = 6,
    SPARCAP_PEAKS_DISCARDED = 7,
    SPARCAP_DRIFT_DISCARDED = 8
} sparcap_change;

typedef struct sparcap_restore_options {
    /* Used only for a checkpoint of another bundle, and then as large as that bundle and its arena
     * together. Aligned to 8 bytes; the buffer for snapshots often serves. */
    void* scratch;
    size_t scratch_bytes;
    bool may_discard; /* Lets go of the history that the new bundle has no place for. */
    bool start_anew;  /* sparcap_resume only: ignores the storage, and lets it be overwritten. */
    /* Optional. Told of every change, also of those for which the checkpoint is then refused. */
    void (*on_change)(void* context, sparcap_change change, const char* channel);
    void* context;
} sparcap_restore_options;

/* Replaces what the Monitor has measured by a checkpoint. It adds no gap. `options` may be null.
 * After a failure the Monitor is empty. Call it at start-up: it takes about as long as sparcap_init
 * and a checksum of the checkpoint. */
SPARCAP_NODISCARD sparcap_status sparcap_restore(sparcap_monitor* monitor, const void* checkpoint,
                                                 size_t checkpoint_bytes,
                                                 const sparcap_restore_options* options);

/* ---- A ring of checkpoints in NOR flash, FRAM or a file, which outlives a power cut ---- */

#define SPARCAP_PAGE_BYTES 256

/* Addresses start at 0. Each function returns false if the device failed; bytes that it cannot
 * correct are no failure. Storage that was never used must read as all 0xFF, or all 0. */
typedef struct sparcap_storage {
    void* context;
    bool (*read)(void* context, uint32_t address, void* bytes, uint32_t size);
    /* One aligned page, which must be durable when this returns. */
    bool (*write)(void* context, uint32_t address, const void* bytes, uint32_t size);
    /* One sector. Null where pages can be overwritten. */
    bool (*erase)(void* context, uint32_t address);
    uint32_t sector_bytes; /* A multiple of SPARCAP_PAGE_BYTES; that itself without `erase`. */
    uint32_t slot_bytes;   /* A multiple of sector_bytes, and room for a checkpoint. */
    uint32_t slots;        /* At least 2. */
} sparcap_storage;

typedef struct sparcap_ring {
    sparcap_storage storage; /* The caller's to fill in. */
    uint64_t sequence;       /* Of the newest good checkpoint; 0 for none. */
    bool fell_back;          /* A newer one was damaged, or cut short. */
    struct {
        unsigned char page[SPARCAP_PAGE_BYTES];
        uint64_t moment;
        uint32_t good_slot, slot, operation, size, crc, copies;
    } detail;
} sparcap_ring;

/* Restores the newest good checkpoint, as sparcap_restore does, and opens the ring for saving.
 * SPARCAP_NO_CHECKPOINT opens it too. After any other status the storage is never written. */
SPARCAP_NODISCARD sparcap_status sparcap_resume(sparcap_monitor* monitor, sparcap_ring* ring,
                                                const sparcap_restore_options* options);

/* Erases one sector or writes one page, and returns SPARCAP_IN_PROGRESS until the snapshot is
 * saved. For the slow task. A newer snapshot starts the save again. After SPARCAP_STORAGE_FAILED
 * the next save tries another slot. */
SPARCAP_NODISCARD sparcap_status sparcap_save(sparcap_ring* ring, const sparcap_snapshot* snapshot);

/* ---- A model without a Monitor. One object may be used by one task at a time. ---- */

typedef struct sparcap_model sparcap_model;

/* The memory that sparcap_model_init needs, the same on every target. */
SPARCAP_NODISCARD sparcap_status sparcap_model_size(const void* file, size_t file_bytes,
                                                    size_t* memory_bytes);

/* Checks every byte of a model file, and tests the model on its probe points. Both buffers must be
 * aligned to 8 bytes, and stay where they are. On failure *model is null. */
SPARCAP_NODISCARD sparcap_status sparcap_model_init(const void* file, size_t file_bytes,
                                                    void* memory, size_t memory_bytes,
                                                    sparcap_model** model);

/* The bits that sparcap_model_predict returns. */
typedef enum sparcap_model_flag {
    SPARCAP_INVALID_INPUT = 1, /* The outputs are NaN, or untouched after a null argument. */
    SPARCAP_OUTSIDE_DOMAIN = 2 /* They are extrapolated. */
} sparcap_model_flag;

/* One row, in the units of the exported header, at the cost that `sparcap inspect` gives. `sds` may
 * be null, which is faster. A model with memory must get every sample, at its rate. */
uint32_t sparcap_model_predict(sparcap_model* model, const float* inputs, float* means, float* sds);

/* Makes a model with memory forget the past, as after a gap. */
void sparcap_model_reset(sparcap_model* model);

#ifdef __cplusplus
}
#endif
#endif
