// Eight differently tuned receivers run side by side, one in each lane of a vector register.
#pragma once

#include "common/simd.h"

#include <array>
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
using Block = std::array<Reals, block_length>;

// What sets one lane apart. packet.pyi describes the fields.
struct Tuning {
    std::vector<float> taps;
    std::array<float, 2> tones_hz;
    float limit, memory, slip_cost, level_gain, turn_gain;
    bool repairs;
};
using Tunings = std::array<Tuning, lanes>;

// Takes each lane from `yes` where `test` is negative, and from `no` elsewhere. This is done with
// masks, since GCC 12 compares lane by lane where registers are narrower than this.
MODEMKIT_INLINE Reals where_negative(const Reals& test, const Reals& yes, const Reals& no)
{
    using Bits = std::int32_t __attribute__((vector_size(sizeof(Reals))));
    const Bits mask = (Bits)test.part[0] >> 31, a = (Bits)yes.part[0], b = (Bits)no.part[0];
    Reals chosen;
    chosen.part[0] = (simd::Register)(b ^ ((a ^ b) & mask));
    return chosen;
}

MODEMKIT_INLINE Complexes where_negative(const Reals& test, const Complexes& yes,
                                         const Complexes& no)
{
    return {where_negative(test, yes.re, no.re), where_negative(test, yes.im, no.im)};
}

} // namespace gr::modemkit::packet
