#pragma once
#include <cstdint>

#include "sparcap/divergence/drift.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"
#include "sparcap/reliability/life.hpp"
#include "sparcap/signal/conditioning.hpp"
#include "sparcap/store/container.hpp"

/// The records of a bundle, as docs/formats.md specifies them. Each lists its stored fields once,
/// in `transfer`, which serves the library's reader and the tool's writer alike.
namespace sparcap::detail::bundle {

constexpr std::uint32_t magic = tag("SPCB");
constexpr std::uint32_t version = 1;

constexpr std::uint32_t most_channels = 1024;
constexpr std::uint32_t most_terms = 16;
constexpr std::uint32_t most_models = 64;
constexpr std::uint32_t most_events = 4096;
constexpr std::uint32_t most_residue = 1U << 20;
constexpr std::uint32_t most_states = 256;
constexpr std::uint32_t most_steps = 1U << 30;  ///< In a window, or a declustering time.
constexpr std::uint32_t no_channel = UINT32_MAX;

struct Settings {
    static constexpr std::uint32_t section = tag("MONI");
    const char* name = "";
    double sample_rate = 0.0;
    std::uint32_t decimation = 1;
    std::uint32_t window_steps = 1;  ///< Steps count the samples that decimation keeps.

    template <typename Io>
    void transfer(Io& io) {
        io(name, sample_rate, decimation, window_steps);
    }
};

/// Inputs come first. Every other channel uses only channels before it.
struct Channel {
    static constexpr std::uint32_t section = tag("CHAN");
    /// The last two have one value a window, and of fatigue only one slope and a prior damage.
    enum Origin : std::uint32_t { input, combination, model, window_del, window_damage };

    const char* name = "";
    const char* unit = "";
    const char* input_unit = "";
    std::uint32_t origin = input;
    float gain = 1.0F;
    float offset = 0.0F;
    float low = -Screen::largest;
    float high = Screen::largest;
    std::uint32_t stuck_after = 0;
    std::uint32_t drop_stuck = 0;
    float hysteresis = 0.0F;
    std::uint32_t term_count = 0;
    Term terms[most_terms] = {};
    std::uint32_t model_index = 0;
    std::uint32_t model_output = 0;
    std::uint32_t residue = 0;  ///< 0 for a channel whose cycles are not counted.
    std::uint32_t slope_count = 0;
    float slopes[FatigueSettings::most_slopes] = {};
    std::uint32_t drift = 0;  ///< Whether its drift is watched.
    std::uint32_t has_damage = 0;
    DamageModel damage;
    LifeUncertainty life;

    template <typename Io>
    void transfer(Io& io) {
        io(name, unit, input_unit);
        io.count(origin, window_damage);
        io(gain, offset, low, high, stuck_after, drop_stuck, hysteresis);
        io.count(term_count, most_terms);
        for (std::uint32_t i = 0; i < term_count; ++i) io(terms[i].source, terms[i].weight);
        io(model_index, model_output, residue);
        io.count(slope_count, FatigueSettings::most_slopes);
        for (std::uint32_t i = 0; i < slope_count; ++i) io(slopes[i]);
        io.count(drift, 1);
        io.count(has_damage, 1);
        if (has_damage == 0) return;
        SnCurve& curve = damage.curve;
        io(curve.m, curve.log_a, curve.knee_cycles, curve.m2, curve.log_a2, curve.cutoff_mpa,
           curve.thickness_exponent, curve.reference_thickness_mm);
        io(damage.mpa_per_unit, damage.scf, damage.thickness_mm, damage.safety_factor,
           damage.design_fatigue_factor, damage.ultimate_mpa, damage.prior_damage);
        io(life.log_a_sd, life.curve_sds_below_mean, life.critical_damage_mean,
           life.critical_damage_cov, life.stress_cov, life.target_beta);
    }
};

struct Limit {
    static constexpr std::uint32_t section = tag("LIMT");
    std::uint32_t channel = 0;
    std::uint32_t lower = 0;
    float level = 0.0F;
    float reference = 0.0F;  ///< Gaidai-Xing only.

    template <typename Io>
    void transfer(Io& io) {
        io(channel);
        io.count(lower, 1);
        io(level, reference);
    }
};

struct Extremes {
    static constexpr std::uint32_t section = tag("XTRM");
    std::uint32_t method = 0;  ///< A sparcap_method.
    std::uint32_t decluster_steps = 0;
    std::uint32_t k = 6;
    std::uint32_t convergence = 0;  ///< Whether k = 1 to 6 are counted too.
    float cut_on = -1.0F;           ///< Negative for automatic.
    std::uint32_t modes = 1;
    std::uint32_t state_channel = no_channel;  ///< Its window mean chooses the bin.

    template <typename Io>
    void transfer(Io& io) {
        io.count(method, 1);
        io.count(decluster_steps, most_steps);
        io(k);
        io.count(convergence, 1);
        io(cut_on);
        io.count(modes, most_states);
        io(state_channel);
    }
};

/// Where one input of a model comes from. The nth WIRE section lists those of the nth MODL section,
/// which is a whole model file. Either all of a model's inputs are values, or none is.
struct Wire {
    static constexpr std::uint32_t section = tag("WIRE");
    enum Statistic : std::uint32_t { value, mean, sd, min, max };

    std::uint32_t channel = 0;
    std::uint32_t statistic = value;
    float factor = 1.0F;

    template <typename Io>
    void transfer(Io& io) {
        io(channel);
        io.count(statistic, max);
        io(factor);
    }
};

constexpr std::uint32_t model_section = tag("MODL");

/// Present if the drift of any channel is watched.
struct Drift {
    static constexpr std::uint32_t section = tag("DRFT");
    std::uint32_t wind_channel = no_channel;
    float wind_factor = 1.0F;  ///< To m/s.
    StateBins bins;
    DriftSettings settings;  ///< Its channels and window_seconds are not stored.

    template <typename Io>
    void transfer(Io& io) {
        io(wind_channel, wind_factor, bins.wind_bins, bins.first_wind, bins.wind_step,
           bins.turbulence_bins, bins.first_turbulence, bins.turbulence_ratio,
           settings.false_alarms_per_year, settings.learning_windows, settings.least_sigma);
    }
};

/// The design's references: mu, sigma and windows, for each state of each watched channel in turn.
/// A negative sigma, or no such section, means that the reference is learnt.
constexpr std::uint32_t references_section = tag("DREF");
constexpr std::uint32_t reference_bytes = 12;

/// The nth basic event of the fault tree in the TREE section.
struct Event {
    static constexpr std::uint32_t section = tag("EVNT");
    const char* name = "";
    std::uint32_t channel = no_channel;  ///< Whose pf it is; otherwise it has the constant.
    double probability = 0.0;

    template <typename Io>
    void transfer(Io& io) {
        io(name, channel, probability);
    }
};

constexpr std::uint32_t tree_section = tag("TREE");

/// Sections that are plain lists of floats: the edges between the bins, and the states' weights.
constexpr std::uint32_t edges_section = tag("EDGE");
constexpr std::uint32_t weights_section = tag("WGHT");

/// Reads a record's fields, and remembers if any broke the format.
class RecordReader {
public:
    explicit RecordReader(Bytes bytes) noexcept : bytes_(bytes), valid_(bytes.data != nullptr) {}

    template <typename... Fields>
    void operator()(Fields&... fields) noexcept {
        (field(fields), ...);
    }

    /// A number of at most `most`; 0 otherwise.
    void count(std::uint32_t& value, std::uint32_t most) noexcept;
    bool complete() const noexcept { return valid_ && !bytes_.failed() && bytes_.remaining() == 0; }

private:
    template <typename Number>
    void field(Number& value) noexcept {
        bytes_.field(value);
    }
    void field(const char*& text) noexcept;

    ByteReader bytes_;
    bool valid_;
};

/// Reads the nth record of its kind. False if there is none, or it is malformed.
template <typename Record>
[[nodiscard]] bool read(const Container& container, std::uint32_t nth, Record& record) noexcept {
    RecordReader reader(container.section(Record::section, nth));
    record.transfer(reader);
    return reader.complete();
}

/// Stops counting at most + 1.
std::uint32_t count_sections(const Container& container, std::uint32_t section,
                             std::uint32_t most) noexcept;

}  // namespace sparcap::detail::bundle
