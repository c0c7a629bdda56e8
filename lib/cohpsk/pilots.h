// How a cohpsk signal is recognised, both by the search and once it is locked.
//
// Each carrier's two pilots are combined with their known signs (`matched`) and with one sign
// reversed (`opposed`). Noise fills both alike. A signal fills only the first, and repeats it every
// frame, turned by an angle that gives its frequency.
#pragma once

#include "cohpsk/waveform.h"

namespace gr::modemkit::cohpsk
{

// The share of the newest frame in the average turn. Its noise is that of a mean of nine frames.
constexpr float turn_averaging = 0.2f;

// Scales the two combinations to a total power of 1. From here on level means nothing, and neither
// a static crash nor a strong carrier counts for more than any other pair.
template <int N>
MODEMKIT_INLINE void normalise(simd::Complexes<N>& matched, simd::Complexes<N>& opposed)
{
    const simd::Reals<N> scale = 1 / sqrt(norm(matched) + norm(opposed) + tiny);
    matched = matched * scale;
    opposed = opposed * scale;
}

// Averages the change from one frame to the next: of size 1 for what repeats, near 0 for noise.
template <int N>
struct Turn {
    simd::Complexes<N> latest{}, average{};

    MODEMKIT_INLINE void update(const simd::Complexes<N>& pair)
    {
        average += (pair * conj(latest) - average) * turn_averaging;
        latest = pair;
    }
};

struct Recognition {
    // From the average turns, with each carrier's own frequency taken out.
    Recognition(const Row& matched, const Row& opposed, int carriers)
    {
        const float repeating = sum(norm(matched) + norm(opposed)) / carriers;
        score = std::sqrt(std::norm(sum(matched))) / carriers;
        purity = score * score / (repeating + tiny);
    }

    // 1 for a clean signal, 0.55 at -3 dB, and about 0.04 for noise.
    float score;

    // The share of all that repeats which the pilots explain. Hum, steady carriers, a mirror image
    // and a signal one carrier off all repeat, but not with the right signs and turns.
    float purity;
};

// One frame's pilots on all carriers, normalised.
struct PilotPair {
    PilotPair(const Row& first, const Row& second, const Carriers& carriers)
        : matched(first * carriers.pilots[0] + second * carriers.pilots[1]),
          opposed(first * carriers.pilots[0] - second * carriers.pilots[1])
    {
        normalise(matched, opposed);
    }

    Row matched, opposed;
};

} // namespace gr::modemkit::cohpsk
