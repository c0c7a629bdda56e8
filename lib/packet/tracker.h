// Decision-directed estimates of each tone's level and frequency, of the sender's clock offset and
// of the noise, from the bits that one coherent lane has decided.
#pragma once

#include "packet/lanes.h"

namespace gr::modemkit::packet
{

// One bit of the best path through the trellis.
struct Branch {
    std::int64_t end; // its last sample
    int tone;         // 1 is the high one
    int slip;         // samples by which it was too long
    float amplitude;  // what it added to the phase reference: a noisy measure of the tone's level
    float quadrature; // its part that was ahead of the reference: the phase error times its level
    float margin;     // by which the path's metric beat that of a competitor that merged here
    // The tones in which that one differs, with this bit's as the lowest; 0 if not looked for.
    std::uint32_t competitor;
};

class Tracker
{
public:
    Tracker() = default;
    explicit Tracker(const CoherentLane& settings);

    void learn(const Branch& bit);

    float level(int tone) const { return d_levels[tone]; }
    float frequency_error(int tone) const { return d_frequency_errors[tone]; } // radians a bit
    float slip_cost(int slip) const;
    float noise() const { return d_noise; } // the variance of the amplitude
    float metric_per_nat() const; // the margin that makes a competitor e times less likely
    float snr() const;            // Eb/N0, as a ratio

private:
    struct Run {
        int tone;
        std::int64_t bits, samples;
    };

    int miscount(const Branch& bit);

    float d_slip_cost = 0, d_level_gain = 0, d_frequency_gain = 0;
    std::array<float, 2> d_levels = {0.8f, 0.8f}, d_frequency_errors{};
    float d_clock_offset = 0; // samples by which the bits have been too long
    Run d_run{};              // of the latest tone
    float d_amplitude = 0, d_noise = 1;
};

} // namespace gr::modemkit::packet
