// Differential detection: the textbook receiver, which compares each symbol's phase with that of
// the one before.
//
// It knows nothing of the level and remembers no phase, so it reads on through whatever a
// transmitter or an AGC does to either. The price is about 3 dB in steady noise.
#pragma once

#include "psk31/waveform.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

// The change of phase from one symbol to the next, with a von Mises distribution for its error.
struct PhaseChange {
    Complex turn = 1;        // of size 1, with the frequency offset taken out
    float imbalance = 0;     // the difference of the two symbols' powers, over their sum
    float concentration = 0; // one over the error's variance; 0 while the phases look like noise

    bool is_usable() const { return concentration > 0; }

    // Nats for `step` against noise, in which the phase and the imbalance are both uniform.
    float log_likelihood_ratio(Complex step) const
    {
        constexpr float crash = -7, level_step = -2; // the least that each of the two gives
        const float scale = std::log(concentration) / 2, cosine = (turn * std::conj(step)).real();
        return std::max(scale + 0.92f - concentration * (1 - cosine), crash) +
               std::max(scale - 0.23f - concentration * imbalance * imbalance / 2, level_step);
    }
};

class DifferentialDetector
{
public:
    DifferentialDetector(bool quadrature, double freq) : d_phases(quadrature ? 4 : 2), d_freq(freq)
    {
    }

    // `mixed_by` is the oscillator's frequency between the previous sample and this one.
    PhaseChange detect(Complex sample, double mixed_by);

    // Cycles a symbol by which the signal is above the oscillator.
    double offset() const { return d_offset; }

    // Whether that is more than noise or a fade would make it.
    bool has_moved() const;

private:
    void track_frequency(float error);
    float concentration() const;

    int d_phases;
    Complex d_previous = 0; // of size 1
    float d_previous_power = 0;
    double d_freq, d_drift = 0, d_offset = 0;
    float d_coherence = 0;       // the mean cosine of the phase error, with the data taken off
    float d_imbalance = 1 / 3.f; // its mean square, which is this in noise
};

} // namespace gr::modemkit::psk31
