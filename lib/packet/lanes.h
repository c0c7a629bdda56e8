// Each detector runs as eight differently tuned ones, one in each lane of a vector register.
#pragma once

#include "common/simd.h"

#include <array>
#include <complex>
#include <cstdint>
#include <vector>

namespace gr::modemkit::packet
{

constexpr int sample_rate = 9600;
constexpr int samples_per_bit = 8;
constexpr int block_length = 8 * samples_per_bit;
constexpr int lanes = simd::width;
constexpr float loudest = 1e15f; // of a usable sample: its square, summed, must fit a float

using Reals = simd::Reals<lanes>;
using Complexes = simd::Complexes<lanes>;
using Audio = std::array<float, block_length>;
using Block = std::array<Reals, block_length>;

// What sets one lane apart. packet.pyi describes the fields.
struct CoherentLane {
    std::vector<float> taps;
    std::array<float, 2> tones_hz;
    float limit, forgetting_factor, slip_cost, level_gain, frequency_gain;
    bool repairs;
};
struct NoncoherentLane {
    std::array<std::vector<std::complex<float>>, 2> taps;
    bool limits;
    float clock_gain;
};
using CoherentLanes = std::array<CoherentLane, lanes>;
using NoncoherentLanes = std::array<NoncoherentLane, lanes>;

// What either detector says of one bit.
struct Decision {
    std::int64_t end; // its last sample in the audio
    int tone;         // 1 is the high one
    float amplitude;  // whose square, over twice the noise, is Eb/N0
    float noise;      // the variance of the amplitude, over the last few bytes
    // The tones that the second-best guess has the other way round, with this one as the lowest
    // bit, or 0 if there is none worth trying; and the log-likelihood ratio against that guess.
    std::uint32_t competitor;
    float reliability;
};
using Decisions = std::array<std::vector<Decision>, lanes>;

// Takes each lane from `yes` where `test` is negative, and from `no` elsewhere. This is done with
// masks, since GCC 12 compares lane by lane where registers are narrower than this.
MODEMKIT_INLINE Reals where_negative(const Reals& test, const Reals& yes, const Reals& no)
{
    using Bits = std::int32_t __attribute__((vector_size(sizeof(simd::Register))));
    Reals chosen;
    for (int i = 0; i < Reals::registers; ++i) {
        const Bits mask = (Bits)test.part[i] >> 31, a = (Bits)yes.part[i], b = (Bits)no.part[i];
        chosen.part[i] = (simd::Register)(b ^ ((a ^ b) & mask));
    }
    return chosen;
}

MODEMKIT_INLINE Complexes where_negative(const Reals& test, const Complexes& yes,
                                         const Complexes& no)
{
    return {where_negative(test, yes.re, no.re), where_negative(test, yes.im, no.im)};
}

} // namespace gr::modemkit::packet
