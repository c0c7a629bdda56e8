// Readings for the operator, from the spectrum round the signal.
#pragma once

#include "psk31/history.h"

namespace gr::modemkit::psk31
{

class Meter
{
public:
    static constexpr int symbols = 24; // in one measurement

    // Measures the symbols before `end`. If they are all idling, that gives the IMD too.
    void measure(const History& history, Position end, const SyncEstimate& estimate,
                 bool is_idling);

    double power() const { return d_signal; }
    double noise() const { return d_noise; }
    double snr() const { return d_signal / d_noise; } // in a bandwidth of the baud rate
    double imd() const { return d_imd; }              // a ratio of powers; NaN while unknown

private:
    int d_count = 0;
    double d_floors[2] = {}; // noise in a bin, below the signal and above it
    double d_signal = 0, d_noise = HUGE_VAL, d_imd = NAN;
};

} // namespace gr::modemkit::psk31
