// A radix-2 FFT whose elements may be SIMD arrays, which makes it many transforms at once.
#pragma once

#include "common/simd.h"

#include <array>
#include <complex>

namespace gr::modemkit
{

template <int Size>
class Fft
{
    static_assert((Size & (Size - 1)) == 0, "the size must be a power of two");

public:
    Fft()
    {
        for (int i = 0; i < Size / 2; ++i)
            d_twiddles[i] = std::polar(1.0, -2 * M_PI * i / Size);
        for (int i = 1; i < Size; ++i)
            d_places[i] = d_places[i / 2] / 2 + (i % 2) * (Size / 2);
    }

    // Transforms in place, and leaves the bins in bit-reversed order: see place().
    template <typename Element>
    MODEMKIT_INLINE void operator()(std::array<Element, Size>& data) const
    {
        for (int span = Size / 2, stride = 1; span > 0; span /= 2, stride *= 2)
            for (int group = 0; group < Size; group += 2 * span)
                for (int i = 0; i < span; ++i) {
                    Element &a = data[group + i], &b = data[group + i + span];
                    const Element difference = a - b;
                    a += b;
                    b = difference * d_twiddles[i * stride];
                }
    }

    // Where a bin is after the transform. Negative bins are negative frequencies.
    int place(int bin) const { return d_places[bin & (Size - 1)]; }

private:
    std::array<std::complex<float>, Size / 2> d_twiddles;
    std::array<int, Size> d_places{};
};

} // namespace gr::modemkit
