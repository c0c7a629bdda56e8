// How much better a mark explains the samples than a gap does, for every end and every length.
// There is no threshold anywhere: a gap scores 0.
#pragma once

#include "common/simd.h"
#include "morse/gain.h"

namespace gr::modemkit::morse
{

constexpr float phase_jump_cost = 6;

// Within 0.03, and vectorisable: the bits of a float are nearly its logarithm.
MODEMKIT_INLINE float quick_log(float x)
{
    std::int32_t bits;
    std::memcpy(&bits, &x, sizeof bits);
    return bits * (float(M_LN2) / (1 << 23)) - 126.957f * float(M_LN2);
}

// For a Gaussian gain whose mean has this `power`. `energy` is that of the mark's sum, and `along`
// is the sum's inner product with the mean.
MODEMKIT_INLINE float coherent_score(float energy, float weight, float along, float power,
                                     float variance)
{
    const float spread = 1 + weight * variance;
    return (2 * along - weight * power + variance * energy) / spread - quick_log(spread);
}

// The same with any phase, which turns exp(z) into I0(z). With r = sqrt(1 + z^2), ln I0(z) is
// r - 1 - ln(r) / 2 to within 0.1.
MODEMKIT_INLINE float plain_score(float energy, float weight, float amplitude, float variance)
{
    const float spread = 1 + weight * variance, share = 1 / spread;
    const float r = std::sqrt(1 + square(2 * amplitude * share) * energy);
    return r - 1 + (variance * energy - weight * square(amplitude)) * share -
           quick_log(r * square(spread)) / 2;
}

// Time is cut into frames of `step` ticks.
struct Grid {
    Tick from;
    int step, frames;

    Tick tick(int frame) const { return from + Tick(frame) * step; }
};

class MarkScores
{
public:
    MarkScores(const Strip& strip, const Gain& gain, Grid grid, int longest);

    // Both in frames, with length <= end.
    float operator()(int end, int length) const { return d_scores[length * d_row + end]; }

private:
    void fill(const Strip& strip, const Gain& gain, Grid grid, int longest);
    void add_slopes(const Strip& strip, float variance, Grid grid, int longest);

    int d_row;
    std::vector<float> d_scores;
};

} // namespace gr::modemkit::morse
