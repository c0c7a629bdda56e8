// The LLR of a tone against noise, given a matched filter's output and a Gaussian prior of the
// gain.
#pragma once

#include "morse/detector.h"

namespace gr::modemkit::morse
{

constexpr float phase_jump_cost = 6; // for a mark out of phase with those around it

// For a gain whose mean has this `power`. `energy` is that of the mark's sum, and `along` is the
// sum's inner product with the mean.
MODEMKIT_INLINE float coherent_llr(float energy, float weight, float along, float power,
                                   float variance)
{
    const float spread = 1 + weight * variance;
    return (2 * along - weight * power + variance * energy) / spread - quick_log(spread);
}

// The same with any phase, which turns exp(z) into I0(z). With r = sqrt(1 + z^2), ln I0(z) is
// r - 1 - ln(r) / 2 to within 0.1.
MODEMKIT_INLINE float noncoherent_llr(float energy, float weight, float amplitude, float variance)
{
    const float spread = 1 + weight * variance, share = 1 / spread;
    const float r = std::sqrt(1 + square(2 * amplitude * share) * energy);
    return r - 1 + (variance * energy - weight * square(amplitude)) * share -
           quick_log(r * square(spread)) / 2;
}

} // namespace gr::modemkit::morse
