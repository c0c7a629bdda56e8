#include "psk31/history.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

// The pulse's spectrum up to its first null, and nothing beyond. The side lobes hold a 2000th of
// the signal, and would let a strong neighbour in.
Taps design_taps()
{
    constexpr int steps = 64;
    Taps taps = 0.f;
    for (int i = 0; i < 2 * filter_reach; ++i) {
        const double time = double(i - filter_reach) / samples_per_symbol;
        double tap = 0;
        for (int step = 0; step < steps; ++step) {
            const double f = (step + 0.5) / steps;
            const double spectrum = std::sin(2 * M_PI * f) / (2 * M_PI * f * (1 - 4 * f * f));
            tap += spectrum * std::cos(2 * M_PI * f * time);
        }
        const double to_edge = 1 - std::abs(i - filter_reach) / double(filter_reach);
        taps.set(i, tap * std::pow(std::sin(M_PI * std::min(to_edge, 0.5)), 2));
    }
    return taps / sum(taps);
}

simd::Reals<samples_per_symbol> design_window()
{
    simd::Reals<samples_per_symbol> window = 0.f;
    for (int i = 0; i < samples_per_symbol; ++i)
        window.set(i, std::pow(std::sin(M_PI * i / samples_per_symbol), 2));
    return window * (0.75f / sum(window)); // gives a symbol the size that the matched filter does
}

} // namespace

const Taps& matched_taps()
{
    static const Taps taps = design_taps();
    return taps;
}

void History::push(Complex sample)
{
    constexpr float largest = 1e30f; // leaves room for sums
    if (!(std::abs(sample.real()) < largest && std::abs(sample.imag()) < largest))
        sample = 0;
    const int place = d_end++ % capacity;
    d_re[place] = d_re[place + capacity] = sample.real();
    d_im[place] = d_im[place + capacity] = sample.imag();
}

MODEMKIT_SIMD double History::power(Position first, int count) const
{
    const int place = (first + capacity) % capacity;
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (int i = place; i < place + count; ++i)
        total += double(d_re[i]) * d_re[i] + double(d_im[i]) * d_im[i];
    return total / count;
}

MODEMKIT_SIMD Complex History::filtered(Position peak, double freq, double phase) const
{
    const double first_phase = phase - freq * filter_reach / samples_per_symbol;
    return sum(mixed<2 * filter_reach>(peak - filter_reach, freq, first_phase) * matched_taps());
}

MODEMKIT_SIMD Complex History::windowed(Position peak, double freq, double phase) const
{
    static const auto window = design_window();
    const Position first = peak - samples_per_symbol / 2;
    return sum(mixed<samples_per_symbol>(first, freq, phase - freq / 2) * window);
}

} // namespace gr::modemkit::psk31
