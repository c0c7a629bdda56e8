#include "cohpsk/levels.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

constexpr float power_averaging = 1 / 16.f; // a row
constexpr float largest_power = 9;          // times the mean: noise gets there once in 8000 rows

constexpr float noise_averaging = 1 / 32.f; // a frame: good to 5%, which costs under 0.01 dB
constexpr float first_guess_frames = 2;     // what the guess from the pilots is worth

// A frame's residue falls outside these multiples of the true noise once in 20,000 frames.
constexpr float surprisingly_low = 0.1f, surprisingly_high = 3.5f;

// No sky-wave path lifts a carrier this far above both its neighbours and the median.
constexpr float largest_peak = 4;
constexpr float peak_penalty = 10; // so that a tone, taken for a signal, has an SNR of -10 dB

constexpr float least_noise = 1e-4f; // of the carrier's power: the pulse is no cleaner than that

} // namespace

Levels::Levels(const Carriers& carriers, const PerCarrier& power, const PerCarrier& noise)
    : d_carriers(carriers), d_power(power),
      d_noise(max(noise / 2, carriers.median(noise))) // a few pilots say little about one carrier
{
    weigh();
}

MODEMKIT_SIMD Row Levels::limit(const Row& row)
{
    const PerCarrier power = norm(row) + tiny;
    const PerCarrier allowed = min(power, d_power * largest_power + tiny);
    d_power += (allowed - d_power) * power_averaging;
    return row * sqrt(allowed / power);
}

MODEMKIT_SIMD void Levels::learn_noise(const PerCarrier& residue)
{
    const float averaging = std::max(noise_averaging, 1 / (first_guess_frames + ++d_frames));
    d_noise += (min(residue, d_noise * surprisingly_high + tiny) - d_noise) * averaging;

    // When the noise has plainly changed, catch up by a factor of two a frame.
    const PerCarrier lowest = residue / surprisingly_high, highest = residue / surprisingly_low;
    d_noise = min(max(d_noise, min(lowest, d_noise * 2)), max(highest, d_noise / 2)) + tiny;
    weigh();
}

// A steady tone can pass for a carrier that always sends the same symbol, and leave no residue.
// It shows as a peak in the spectrum.
PerCarrier Levels::interference() const
{
    PerCarrier around = d_carriers.median(d_power);
    for (int c = 1; c < d_carriers.count; ++c) {
        const int below = lane_of(c - 1), above = lane_of(c);
        around.set(below, std::max(around[below], d_power[above]));
        around.set(above, std::max(around[above], d_power[below]));
    }
    return (d_power - around * largest_peak) * peak_penalty;
}

void Levels::weigh()
{
    const PerCarrier noise = max(d_noise, max(interference(), d_power * least_noise));
    d_weights = d_carriers.used / (noise + tiny);
}

} // namespace gr::modemkit::cohpsk
