// Stretches of FM at 240 kS/s, and the sums over them that the equaliser is made of.
#pragma once

#include "common/simd.h"

#include <array>

namespace gr::modemkit::wfm
{

using Complex = std::complex<float>;

constexpr float sample_rate = 240e3f;
constexpr int block_size = 1024; // 4 ms, in which a car moves a fortieth of a wavelength

// The filter reaches 200 us back, for the echoes of a 45 us echo, and 130 us ahead, for an echo
// that is stronger than the direct path. Tap 0 meets the oldest sample.
constexpr int tap_count = 80, main_tap = 48;
using Taps = std::array<Complex, tap_count>;

constexpr int lane_count = simd::width;
using Lanes = simd::Complexes<lane_count>;

template <int Size>
struct Signal {
    static_assert(Size % lane_count == 0);
    std::array<float, Size> re{}, im{};

    Complex operator[](int n) const { return {re[n], im[n]}; }
    void set(int n, Complex z)
    {
        re[n] = z.real();
        im[n] = z.imag();
    }

    MODEMKIT_INLINE Lanes load(int n) const
    {
        return {simd::Reals<lane_count>::load(&re[n]), simd::Reals<lane_count>::load(&im[n])};
    }
    MODEMKIT_INLINE void store(int n, const Lanes& z)
    {
        z.re.store(&re[n]);
        z.im.store(&im[n]);
    }

    MODEMKIT_INLINE void scale(float gain)
    {
        for (int n = 0; n < Size; n += lane_count)
            store(n, load(n) * gain);
    }
};

using Block = Signal<block_size>;
// A block, which starts at `main_tap`, with the samples around it that the filter needs.
constexpr int window_size = block_size + tap_count;
using Window = Signal<window_size>;

struct Envelope {
    float mean, power;

    // Its variance over its squared mean: 0 for clean FM, and 0.27 for noise.
    float dispersion() const
    {
        constexpr float rounding = 1e-6f;
        return std::fmax(power / (mean * mean) - 1, rounding);
    }
};

// Of a block's worth of samples.
template <int Size>
MODEMKIT_INLINE Envelope envelope(const Signal<Size>& signal, int start = 0)
{
    simd::Reals<lane_count> magnitudes = 0, powers = 0;
    for (int n = start; n < start + block_size; n += lane_count) {
        const auto power = norm(signal.load(n));
        magnitudes += sqrt(power);
        powers += power;
    }
    return {sum(magnitudes) / block_size, sum(powers) / block_size};
}

MODEMKIT_INLINE void filter(const Window& input, const Taps& taps, Block& output)
{
    for (int n = 0; n < block_size; n += lane_count) {
        Lanes by_real{0, 0}, by_imaginary{0, 0}; // apart, so that no sum waits for another
        for (int k = 0; k < tap_count; ++k) {
            const Lanes x = input.load(n + k);
            by_real += x * taps[k].real();
            by_imaginary += x * taps[k].imag();
        }
        output.store(n, {by_real.re - by_imaginary.im, by_real.im + by_imaginary.re});
    }
}

// The sum of conj(input[n + lag]) other[n], divided by the size of a block.
template <int Size>
MODEMKIT_INLINE Complex correlation(const Signal<Size + tap_count>& input,
                                    const Signal<Size>& other, int lag)
{
    Lanes by_real{0, 0}, by_imaginary{0, 0};
    for (int n = 0; n < Size; n += lane_count) {
        const Lanes x = input.load(n + lag), y = other.load(n);
        by_real += y * x.re;
        by_imaginary += y * x.im;
    }
    const Complex total = sum(by_real) - Complex(0, 1) * sum(by_imaginary);
    return total / float(block_size);
}

} // namespace gr::modemkit::wfm
