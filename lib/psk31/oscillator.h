// The local oscillator, and the second-order frequency-locked loop that steers it.
#pragma once

#include "psk31/waveform.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

class Oscillator
{
public:
    explicit Oscillator(double freq) : d_first_freq(freq), d_freq(freq) {}

    double freq() const { return d_freq; }
    double phase() const { return d_phase; } // cycles

    void advance(Position samples)
    {
        d_phase += d_freq * samples / samples_per_symbol;
        d_phase -= std::floor(d_phase);
    }

    // Once a symbol. The loop takes out `error`, in cycles a symbol, over about `settling` symbols.
    void steer(double error, double settling)
    {
        constexpr double most_freq = 6; // the input ends at 8
        d_drift += 0.15 * error / (settling * settling);
        d_freq = std::clamp(d_freq + error / settling + d_drift, -most_freq, most_freq);
    }

    void reset()
    {
        d_freq = d_first_freq;
        d_drift = 0;
    }

private:
    double d_first_freq, d_freq, d_drift = 0, d_phase = 0;
};

} // namespace gr::modemkit::psk31
