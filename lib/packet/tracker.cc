#include "packet/tracker.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

// A clean tone has a level of 1. The gains and the bounds are empirical.
constexpr float least_level = 0.25f; // or a tone that is taken for absent would explain any noise
constexpr float most_level = 1.5f;
constexpr float most_frequency_error = 0.3f; // radians a bit, or 57 Hz
constexpr float frequency_leak = 0.998f;     // a bit, so that noise does not walk it far
constexpr float noise_gain = 1 / 32.0f;      // a bit
constexpr float least_noise = 1e-4f;         // a variance, 37 dB down
constexpr float click_noise = 0.09f; // errors in a clean signal come from clicks, with wide margins

// A slip in the direction of the clock's offset costs less, down to this share.
constexpr float least_slip_share = 0.25f;
constexpr float clock_gain = 1 / 64.0f; // a bit
constexpr float clock_discount = 5;     // of the cost, for an offset of one sample a bit
constexpr int longest_run = 7;          // bits of one tone, in a flag

} // namespace

Tracker::Tracker(const CoherentLane& settings)
    : d_slip_cost(settings.slip_cost), d_level_gain(settings.level_gain),
      d_frequency_gain(settings.frequency_gain)
{
}

void Tracker::learn(const Branch& bit)
{
    float &level = d_levels[bit.tone], &error = d_frequency_errors[bit.tone];
    const float surplus = bit.amplitude - level;
    level = std::clamp(level + d_level_gain * surplus, least_level, most_level);
    error = std::clamp(error * frequency_leak + d_frequency_gain * bit.quadrature,
                       -most_frequency_error, most_frequency_error);
    d_clock_offset += clock_gain * (bit.slip + samples_per_bit * miscount(bit) - d_clock_offset);
    d_amplitude += noise_gain * (bit.amplitude - d_amplitude);
    d_noise += noise_gain * (surplus * surplus + least_noise - d_noise);
}

// By how many bits the path overcounted the run of one tone that `bit` ends, if it ends one.
//
// The audio does not show where bits end within a run, so the seven long bits of a slow sender's
// flag can pass for eight short ones. Learning from those would make cuts cheaper still, and the
// mistake would last through the frame. The run's length in samples tells the truth.
int Tracker::miscount(const Branch& bit)
{
    int extra = 0;
    if (bit.tone != d_run.tone) {
        const int nearest = (d_run.samples + samples_per_bit / 2) / samples_per_bit;
        if (d_run.bits <= longest_run + 1)
            extra = d_run.bits - std::min(nearest, longest_run);
        d_run = {bit.tone, 0, 0};
    }
    d_run.bits += 1;
    d_run.samples += samples_per_bit + bit.slip;
    return extra;
}

float Tracker::slip_cost(int slip) const
{
    return d_slip_cost * std::max(1 - slip * d_clock_offset * clock_discount, least_slip_share);
}

float Tracker::metric_per_nat() const
{
    return std::max(d_noise, click_noise);
}

float Tracker::snr() const
{
    return d_amplitude * d_amplitude / (2 * d_noise);
}

} // namespace gr::modemkit::packet
