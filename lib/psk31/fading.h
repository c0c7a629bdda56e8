// Follows the path's complex gain.
#pragma once

#include "psk31/waveform.h"

#include <array>

namespace gr::modemkit::psk31
{

// The gains of an alpha-beta filter for a gain that swings like a damped spring.
struct TrackerGains {
    float alpha, beta, damping, spring;
};

// A prediction of the gain, turned by the phase of the previous symbol.
struct Path {
    Complex gain = 0, slope = 0;

    Complex error(Complex sample, Complex step) const { return sample - gain * (step + overlap); }

    void follow(Complex miss, Complex step, const TrackerGains& gains)
    {
        const Complex correction = miss * std::conj(step + overlap);
        slope =
            (slope * (1 - gains.damping) + correction * gains.beta - gain * gains.spring) * step;
        gain = (gain + correction * gains.alpha) * step + slope;
    }
};

// Finds how fast the path fades, by predicting the decided symbols with a bank of such filters.
class Fading
{
public:
    // Returns the power of the error of the best prediction.
    float hear(Complex sample, Complex step);

    // While there is no signal to learn from, stay ready for one to rise out of this `power`.
    void expect_signal(float power);

    // A signal of that `power` has just begun.
    void start_from(Complex gain, float power);

    const TrackerGains& gains() const { return gain_table()[d_best]; }
    Complex gain() const { return d_paths[d_best].gain; }
    float noise() const { return d_noise; } // with the error of the prediction

private:
    static constexpr int count = 8, ready = 3;
    static const std::array<TrackerGains, count>& gain_table();

    std::array<Path, count> d_paths;
    std::array<float, count> d_misfits{};
    int d_best = ready;
    int d_heard = 0;
    float d_noise = 0;
};

} // namespace gr::modemkit::psk31
