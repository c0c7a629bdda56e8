// Follows the path's complex gain.
#pragma once

#include "psk31/waveform.h"

#include <array>

namespace gr::modemkit::psk31
{

// The gains of an alpha-beta filter for a gain that swings like a damped spring.
struct Agility {
    float alpha, beta, damping, spring;
};

// A prediction of the gain, turned by the phase of the previous symbol.
struct Path {
    Complex gain = 0, slope = 0;

    Complex error(Complex sample, Complex step) const { return sample - gain * (step + overlap); }

    void follow(Complex miss, Complex step, const Agility& agility)
    {
        const Complex correction = miss * std::conj(step + overlap);
        slope =
            (slope * (1 - agility.damping) + correction * agility.beta - gain * agility.spring) *
            step;
        gain = (gain + correction * agility.alpha) * step + slope;
    }
};

// Finds how fast the path fades, by predicting the decided symbols at several agilities.
class Fading
{
public:
    // Returns the power of the error of the best prediction.
    float hear(Complex sample, Complex step);

    // While there is no signal to learn from, stay ready for one to rise out of this `power`.
    void expect_signal(float power);

    const Agility& agility() const { return agilities()[d_best]; }
    Complex gain() const { return d_paths[d_best].gain; }
    float noise() const { return d_noise; } // with the error of the prediction

private:
    static constexpr int count = 8, ready = 3;
    static const std::array<Agility, count>& agilities();

    std::array<Path, count> d_paths;
    std::array<float, count> d_misfits{};
    int d_best = ready;
    int d_heard = 0;
    float d_noise = 0;
};

} // namespace gr::modemkit::psk31
