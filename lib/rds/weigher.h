// Says how far each symbol can be believed. In a moving car the noise changes by tens of decibels
// within a block, so it is measured over the nearest few bits.
#pragma once

#include "rds/segment.h"

#include <optional>

namespace gr::modemkit::rds
{

struct Reading {
    double time;
    Complex value;      // of the matched filter
    float noise;        // one look at the variance of its real part
    float signal_power; // as the carrier's line shows it
};

struct Symbol {
    double time;   // s from the first sample to the symbol's first chip
    Complex point; // near 1 or -1
    float soft;    // log-likelihood ratio
    float snr;     // Eb/N0, not in dB; so rough that it may be negative
};

class Weigher
{
public:
    static constexpr int reach = 12; // bits either side

    Weigher();

    // Gives the symbol from `reach` calls ago.
    std::optional<Symbol> push(const Reading& reading);

private:
    static constexpr int span = 2 * reach;
    using Window = simd::Reals<span>;

    float steadied(float noise);

    Window d_window;
    std::array<Reading, span> d_readings{};
    // Rings that are stored twice over, so that the latest `span` lie in a row.
    std::array<float, 2 * span> d_noises{}, d_powers{};
    long long d_count = 0;
    float d_usual_noise = 0;
};

} // namespace gr::modemkit::rds
