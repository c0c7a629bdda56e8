// The PSK31 signal. Time is counted in samples and symbols, and frequency in cycles a symbol, so
// the same code serves every speed.
#pragma once

#include <complex>
#include <cstdint>

namespace gr::modemkit::psk31
{

using Complex = std::complex<float>;
using Position = std::int64_t; // samples from the start of the input

constexpr int samples_per_symbol = 16;

// Behind the matched filter a symbol leaks into both neighbours with weight 1/6. Whitening the
// noise leaves this much of the previous symbol, and nothing of the next: 3 - 2 sqrt(2).
constexpr float overlap = 0.1716f;

inline constexpr Complex turns[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}; // by quarters

// How the phase turns at a symbol. `bits` has that symbol's data bit lowest.
inline Complex phase_step(std::uint64_t bits, bool quadrature, bool mirrored)
{
    if (!quadrature)
        return bits & 1 ? 1.f : -1.f;
    static constexpr Complex steps[] = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}};
    const Complex step = steps[2 * __builtin_parity(bits & 0x19) + __builtin_parity(bits & 0x17)];
    return mirrored ? std::conj(step) : step;
}

// A signal's carrier frequency and symbol timing.
struct SyncEstimate {
    double freq;     // cycles a symbol
    double instant;  // the position of the peak of any one symbol
    float amplitude; // roughly, behind the matched filter
};

} // namespace gr::modemkit::psk31
