#include "rds/front_end.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

using Lanes = simd::Reals<simd::width>;

constexpr double least_mixed_rate = 14000; // Hz; leaves a short filter room to roll off
constexpr double band_filter_span = 7;     // mixed samples, for 70 dB against aliases
constexpr float largest_sample = 1e9f;     // beyond it, sums of squares could overflow

// x runs from -1 to 1.
double blackman(double x)
{
    return 0.42 + 0.5 * std::cos(M_PI * x) + 0.08 * std::cos(2 * M_PI * x);
}

// A root raised cosine with a roll-off of 1.
double pulse(double chips)
{
    const double denominator = 1 - 16 * chips * chips;
    return std::abs(denominator) < 1e-6 ? M_PI / 4 : std::cos(2 * M_PI * chips) / denominator;
}

// Two real sequences, each against a third.
MODEMKIT_INLINE Complex dot(const float* re, const float* im, const float* real, int count)
{
    simd::Complexes<simd::width> total{};
    for (int i = 0; i < count; i += simd::width)
        total += simd::Complexes<simd::width>{Lanes::load(re + i), Lanes::load(im + i)} *
                 Lanes::load(real + i);
    return sum(total);
}

} // namespace

FrontEnd::FrontEnd(double sample_rate) : d_decimation(sample_rate / least_mixed_rate)
{
    const int taps = simd::width * std::lround(band_filter_span * d_decimation / simd::width);
    const double turn = -2 * M_PI * subcarrier_hz / sample_rate;
    for (int i = -taps / 2; i < taps / 2; ++i) {
        const double x = M_PI * i / d_decimation;
        const double tap = (i ? std::sin(x) / x : 1) * blackman(2.0 * i / taps) / d_decimation;
        d_band_re.push_back(tap * std::cos(turn * i));
        d_band_im.push_back(tap * std::sin(turn * i));
    }
    d_mixer_step = std::polar(1.0, turn * d_decimation);

    d_stride = sample_rate / d_decimation / baseband_rate;
    for (int phase = 0; phase <= pulse_phases; ++phase)
        for (int i = 0; i < pulse_taps; ++i) {
            const double distance = i - (pulse_taps / 2 - 1) - double(phase) / pulse_phases;
            const double taper = 1 - std::pow(2 * distance / pulse_taps, 4);
            d_pulses[phase][i] = taper * pulse(distance / d_stride / samples_per_chip);
        }

    // Half a filter of silence, so that neither stage delays the signal.
    d_input.resize(taps / 2);
    d_mixed_re.resize(pulse_taps / 2 - 1);
    d_mixed_im.resize(pulse_taps / 2 - 1);
}

MODEMKIT_SIMD void FrontEnd::process(const float* multiplex, std::size_t count,
                                     std::vector<Complex>& baseband)
{
    d_input.resize(d_input.size() + count);
    float* added = d_input.data() + d_input.size() - count;
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i)
        added[i] = std::abs(multiplex[i]) < largest_sample ? multiplex[i] : 0; // NaN fails too
    mix_down();
    match(baseband);
}

void FrontEnd::mix_down()
{
    const std::size_t taps = d_band_re.size();
    std::size_t start = 0;
    for (; start + taps <= d_input.size(); start += d_decimation) {
        const Complex mixed =
            dot(d_band_re.data(), d_band_im.data(), &d_input[start], taps) * Complex(d_mixer);
        d_mixer *= d_mixer_step;
        d_mixed_re.push_back(mixed.real());
        d_mixed_im.push_back(mixed.imag());
    }
    d_input.erase(d_input.begin(), d_input.begin() + start);
}

void FrontEnd::match(std::vector<Complex>& baseband)
{
    int start;
    for (;; ++d_made) {
        const double position = d_made * d_stride - d_spent;
        start = position;
        if (start + pulse_taps > int(d_mixed_re.size()))
            break;
        const auto& taps = d_pulses[int((position - start) * pulse_phases + 0.5)];
        baseband.push_back(dot(&d_mixed_re[start], &d_mixed_im[start], taps.data(), pulse_taps));
    }
    d_mixed_re.erase(d_mixed_re.begin(), d_mixed_re.begin() + start);
    d_mixed_im.erase(d_mixed_im.begin(), d_mixed_im.begin() + start);
    d_spent += start;
}

} // namespace gr::modemkit::rds
