// A Viterbi search for the tones that were sent, and for the instants at which they changed.
//
// The sender's phase is continuous, so a guess at the past tones predicts the phase of the next
// one. A path is scored by how well the audio bears its predictions out. For every sample at which
// a bit might end, and every value of the last three tones, only the best path survives. A bit may
// be a sample too long or too short, at a cost, so there is no clock that has to lock first.
#pragma once

#include "packet/tracker.h"

namespace gr::modemkit::packet
{

class alignas(simd::cache_line) Trellis
{
public:
    static constexpr int delay = 16 * samples_per_bit; // after which all good paths agree

    explicit Trellis(const Tunings& tunings);

    void search(const Block& block, const std::array<Tracker, lanes>& trackers);

    // The lane's bits that have become old enough since the last call. A rival is looked for
    // wherever the margin is under `close_margin`.
    void decide(int lane, float close_margin, std::vector<Bit>& bits);

private:
    static constexpr int states = 8;    // the latest tone is the lowest bit
    static constexpr int history = 512; // samples: the delay, a block and the widest rival

    struct Path {
        Reals score;   // the log-likelihood, times the noise's variance
        Complexes sum; // of its correlations, leaky, and turned on to the phase of the next sample
        Reals size;    // of that sum
    };
    struct Unslipped : Path {
        Reals phase_scale; // 1 / size
    };
    using Paths = std::array<Path, states>;

    // How a survivor came about.
    struct Step {
        Reals margin; // negative if the oldest tone, which the state has just forgotten, was high
        Reals growth, lead;
        Reals slip;
    };

    struct Place {
        std::int64_t end;
        int state;
    };

    struct Tone {
        std::array<Complexes, samples_per_bit> correlator;
        Complexes sample_turn, nominal_turn, bit_turn;
        Reals level;
    };

    void add_bit(const Reals* samples);
    void choose_timing(const Reals* samples);
    void find_best();
    Bit step_back(int lane, Place& place) const;
    std::uint32_t find_rival(int lane, Place best) const;

    std::array<Tone, 2> d_tones{};
    Reals d_memory{}, d_stretch_cost{}, d_cut_cost{};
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
