// What the cohpsk demodulator gives out.
#pragma once

#include <array>
#include <complex>

namespace gr::modemkit::cohpsk
{

constexpr int sample_rate = 8000;
constexpr int bits_per_frame = 56;
constexpr int symbols_per_frame = 28;

struct Frame {
    double time; // s from the first input sample to the frame's start
    std::array<float, bits_per_frame> soft_bits; // log-likelihood ratios, positive for 1
    std::array<std::complex<float>, symbols_per_frame> symbols; // equalised: near 1, j, -1 or -j
    float snr_db;                                               // in 3 kHz, smoothed
    float offset_hz;                                            // mistuning
    bool first;        // of an over, or after a move to another signal
    bool before_pause; // the next is in doubt, so it will come late or never
};

} // namespace gr::modemkit::cohpsk
