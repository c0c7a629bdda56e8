// Maximum-likelihood sequence detection of continuous-phase FSK, by the Viterbi algorithm with
// per-survivor processing of the carrier's phase and the bit timing.
//
// The sender's phase is continuous, so a guess at the past tones predicts the phase of the next
// one. Each survivor keeps that prediction as a phase reference, and its metric says how well the
// audio bears it out. For every sample at which a bit might end, and every value of the last three
// tones, only the best path survives. A bit may be a sample too long or too short, at a cost, so
// there is no clock that has to lock first. As in the soft-output Viterbi algorithm, the margin
// over each discarded competitor is kept, and tells where the path may be wrong.
#pragma once

#include "packet/tracker.h"

namespace gr::modemkit::packet
{

class alignas(simd::cache_line) Trellis
{
public:
    static constexpr int delay = 16 * samples_per_bit; // the traceback depth

    explicit Trellis(const CoherentLanes& settings);

    void search(const Block& block, const std::array<Tracker, lanes>& trackers);

    // The lane's bits that have become old enough since the last call. A competitor is looked for
    // wherever the margin is under `close_margin`.
    void decide(int lane, float close_margin, std::vector<Branch>& bits);

private:
    static constexpr int states = 8;    // the latest tone is the lowest bit
    static constexpr int history = 512; // samples: the delay, a block and an error event

    struct Path {
        Reals metric;        // the log-likelihood, times the noise's variance
        Complexes reference; // a leaky sum of its correlations, rotated to the next sample
        Reals size;          // of the reference
    };
    struct Unslipped : Path {
        Reals phase_scale; // 1 / size
    };
    using Paths = std::array<Path, states>;

    // How a survivor came about.
    struct Step {
        Reals margin; // negative if the oldest tone, which the state has just forgotten, was high
        Reals amplitude, quadrature; // as in Branch
        Reals slip;
    };

    struct Place {
        std::int64_t end;
        int state;
    };

    struct Tone {
        std::array<Complexes, samples_per_bit> correlator;
        Complexes sample_rotation, nominal_rotation, bit_rotation;
        Reals level;
    };

    void add_bit(const Reals* samples);
    void choose_timing(const Reals* samples);
    void find_best();
    Branch step_back(int lane, Place& place) const;
    std::uint32_t find_competitor(int lane, Place best) const;

    std::array<Tone, 2> d_tones{};
    Reals d_forgetting{}, d_stretch_cost{}, d_cut_cost{};
    std::array<Reals, samples_per_bit - 1 + block_length> d_samples{}; // old ones, then the block

    // Rings, by the sample at which a path ends.
    std::array<std::array<Unslipped, states>, 4> d_unslipped{};
    std::array<Paths, samples_per_bit> d_survivors{};
    std::array<std::array<Step, states>, history> d_steps{};

    Reals d_best{};                              // age * states + state
    std::uint64_t d_now = 0;                     // samples searched
    std::array<std::int64_t, lanes> d_decided{}; // the end of each lane's last bit
};

} // namespace gr::modemkit::packet
