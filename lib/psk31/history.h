// The last ten seconds or so of input, kept so that an over can be decoded from its start after
// it has been found, and the matched filter that reads it.
#pragma once

#include "common/simd.h"
#include "psk31/waveform.h"

#include <vector>

namespace gr::modemkit::psk31
{

constexpr int filter_reach = 3 * samples_per_symbol; // either side of a symbol's peak
using Taps = simd::Reals<2 * filter_reach>;

const Taps& matched_taps();

class History
{
public:
    static constexpr int capacity = 320 * samples_per_symbol;

    void push(Complex sample);
    Position end() const { return d_end; }

    // N samples from `first` on, moved down by `freq`, with the oscillator at `phase` cycles.
    template <int N>
    MODEMKIT_INLINE simd::Complexes<N> mixed(Position first, double freq, double phase) const
    {
        float cycles[N];
        const float start = std::floor(phase) - phase, step = -freq / samples_per_symbol;
        for (int i = 0; i < N; ++i)
            cycles[i] = start + step * i;
        const int place = (first + capacity) % capacity;
        const simd::Complexes<N> samples = {simd::Reals<N>::load(&d_re[place]),
                                            simd::Reals<N>::load(&d_im[place])};
        return samples * simd::phasor(simd::Reals<N>::load(cycles));
    }

    // The mean power of `count` samples from `first` on.
    double power(Position first, int count) const;

    // The matched filter's output at `peak`, where the oscillator is at `phase`.
    Complex filtered(Position peak, double freq, double phase) const;

    // Likewise for a Hann window of one symbol, which is wider in frequency and 2 dB noisier.
    Complex windowed(Position peak, double freq, double phase) const;

private:
    // Each sample is there twice, `capacity` apart, so that no read has to wrap.
    std::vector<float> d_re = std::vector<float>(2 * capacity), d_im = d_re;
    Position d_end = 0;
};

} // namespace gr::modemkit::psk31
