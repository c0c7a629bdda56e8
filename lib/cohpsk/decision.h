// Combines the two copies of each symbol and decides its bits, softly.
#pragma once

#include "cohpsk/waveform.h"

namespace gr::modemkit::cohpsk
{

// Every member holds the same values in the lanes of both copies.
struct Decision {
    MODEMKIT_INLINE Decision(const Row& row, const Row& gain, const PerCarrier& weights)
    {
        // Maximal-ratio combining: each copy counts by its gain over its noise.
        const Row matched = row * conj(gain) * weights;
        combined = {add_copies(matched.re), add_copies(matched.im)};
        snr = add_copies(norm(gain) * weights);

        // The symbols 1, j, -j and -1 are 00, 01, 10 and 11: each bit has a diagonal of its own.
        first_bit = (combined.re + combined.im) * -2;
        second_bit = (combined.im - combined.re) * 2;
        const PerCarrier first = mean_sign(first_bit), second = mean_sign(second_bit);
        expected = {(first + second) * -0.5f, (second - first) * 0.5f};
    }

    Row combined;                     // the symbol times its SNR, plus noise
    PerCarrier snr;                   // as a ratio
    PerCarrier first_bit, second_bit; // log-likelihood ratios, positive for 1
    Row expected;                     // the symbol's mean over what it might be

private:
    MODEMKIT_INLINE static PerCarrier add_copies(const PerCarrier& x)
    {
        PerCarrier both;
        constexpr int half = PerCarrier::registers / 2;
        for (int i = 0; i < half; ++i)
            both.part[i] = both.part[half + i] = x.part[i] + x.part[half + i];
        return both;
    }

    // tanh(ratio / 2) to within 0.025, by a Pade approximant that reaches 1 at 3.
    MODEMKIT_INLINE static PerCarrier mean_sign(const PerCarrier& ratio)
    {
        const PerCarrier x = min(max(ratio / 2, -3), 3);
        return x * (27 + x * x) / (27 + 9 * x * x);
    }
};

} // namespace gr::modemkit::cohpsk
