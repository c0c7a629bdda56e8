// From a multiplex at any rate to the subcarrier's baseband, through the chips' matched filter.
#pragma once

#include "rds/segment.h"

#include <cstddef>
#include <vector>

namespace gr::modemkit::rds
{

class FrontEnd
{
public:
    explicit FrontEnd(double sample_rate);

    // Appends to `baseband`, whose sample n belongs to the time n / baseband_rate.
    void process(const float* multiplex, std::size_t count, std::vector<Complex>& baseband);

private:
    static constexpr int pulse_taps = 48; // about eight chips
    static constexpr int pulse_phases = 64;

    void mix_down();
    void match(std::vector<Complex>& baseband);

    int d_decimation;
    std::vector<float> d_input;
    std::vector<float> d_band_re, d_band_im; // a band-pass filter around the subcarrier
    std::complex<double> d_mixer = 1, d_mixer_step;

    std::vector<float> d_mixed_re, d_mixed_im;
    std::array<std::array<float, pulse_taps>, pulse_phases + 1> d_pulses;
    double d_stride;       // mixed samples for each one of baseband
    long long d_made = 0;  // samples of baseband
    long long d_spent = 0; // mixed samples that have been dropped
};

} // namespace gr::modemkit::rds
