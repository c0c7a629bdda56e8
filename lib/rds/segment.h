// The unit in which the demodulator works: 11 ms of baseband, and what has been learnt about it.
#pragma once

#include "common/simd.h"

#include <array>
#include <complex>

namespace gr::modemkit::rds
{

using Complex = std::complex<float>;

constexpr double subcarrier_hz = 57000;
constexpr double bit_rate = subcarrier_hz / 48;
constexpr int samples_per_bit = 8;
constexpr int samples_per_chip = samples_per_bit / 2; // a bit is two opposite chips
constexpr double baseband_rate = samples_per_bit * bit_rate;

struct Segment {
    static constexpr int bits = 13;
    static constexpr int length = bits * samples_per_bit;
    static constexpr int margin = samples_per_bit; // shared with each neighbour
    static constexpr int padded_length = length + 2 * margin;

    std::array<float, padded_length> re{}, im{}; // the output of the chips' matched filter
    float power = 0;                             // mean, of the bits' matched filter
    float trust = 0;                             // 1, or less where the noise is above the usual
    float signal_power = 0;                      // of a bit
    float timing = 0;                            // samples to the first chip of a bit, modulo 8

    // The matched filter's output for one bit, at each of the eight timings.
    MODEMKIT_INLINE simd::Complexes<samples_per_bit> bit_at_each_timing(int bit) const
    {
        using Lanes = simd::Reals<samples_per_bit>;
        const int first = margin + bit * samples_per_bit, second = first + samples_per_chip;
        return {Lanes::load(&re[first]) - Lanes::load(&re[second]),
                Lanes::load(&im[first]) - Lanes::load(&im[second])};
    }
};

} // namespace gr::modemkit::rds
