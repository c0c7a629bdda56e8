#include "morse/canceller.h"

#include "common/simd.h"
#include "morse/carriers.h"

#include <utility>

namespace gr::modemkit::morse
{

using namespace rows;

namespace
{

constexpr float calm_share = 0.3f, calm_of_noise = 0.55f; // of the samples; where that puts it
constexpr float knee = 2;                // times the noise: so much more is not blanked at all
constexpr float blanking_noise = 3;      // times the calm power, when half of a stretch is blanked
constexpr float least_unblanked = 0.02f; // of a stretch, to interpolate from

// A channel's sharp filter makes a click ring for 20 ms. Behind this gentle one it lasts 6.
Samples softened(const Samples& row)
{
    return row_from([&](int n) { return 0.5f * row[n] + 0.25f * (row[n - 1] + row[n + 1]); });
}

// Undoes that within 70 Hz.
Complex sharpened(const Samples& row, int n)
{
    return 1.54f * row[n] - 0.27f * (row[n - 1] + row[n + 1]);
}

// Without the middle of the channel, where there may be a signal that was too weak to rebuild.
Levels impulse_powers(const Samples& rest)
{
    const Samples middle = smoothed<2, 2>(rest);
    return smoothed<1, 0>(row_from([&](int n) { return std::norm(rest[n] - middle[n]); }));
}

} // namespace

bool Canceller::push(Complex sample)
{
    d_heard.push_back(without_fault(sample));
    return d_heard.size() == window;
}

MODEMKIT_SIMD std::vector<CleanSample> Canceller::clean(float lowest_hz, float highest_hz)
{
    float loudest = 1e-36f;
    for (const Complex sample : d_heard)
        loudest = larger(loudest, std::norm(sample));
    const float scale = std::sqrt(loudest);
    Samples rest = softened(row_from([&](int n) { return d_heard[n] * (1 / scale); }));
    const Samples wanted = subtract_carriers(rest, lowest_hz, highest_hz);

    // Each sample is weighted by how little noise it has.
    const Levels powers = impulse_powers(rest);
    const float calm = level_of(powers, calm_share) / calm_of_noise + 1e-12f;
    const Levels weights =
        row_from([&](int n) { return calm / larger(calm, powers[n] - knee * calm); });
    const Samples blanked = row_from([&](int n) { return rest[n] * weights[n]; });

    // The holes are filled by normalised convolution, over 22 ms.
    const Samples around = smoothed<5, 2>(blanked);
    const Levels unblanked = smoothed<5, 2>(weights);
    const Levels gains = row_from([&](int n) { return 1 / (unblanked[n] + least_unblanked); });
    const Samples mended = row_from(
        [&](int n) { return wanted[n] + blanked[n] + (1 - weights[n]) * gains[n] * around[n]; });
    const Samples whitened =
        row_from([&](int n) { return wanted[n] + std::sqrt(gains[n]) * blanked[n]; });

    std::vector<CleanSample> samples;
    samples.reserve(block);
    for (int n = margin + std::exchange(d_before_input, 0); n < margin + block; ++n)
        samples.push_back({d_heard[n], scale * sharpened(mended, n), scale * sharpened(whitened, n),
                           loudest * calm * (1 + blanking_noise * (1 / unblanked[n] - 1))});
    d_heard.erase(d_heard.begin(), d_heard.begin() + block);
    return samples;
}

int Canceller::zeros_to_flush() const
{
    const int missing = window - d_heard.size();
    return missing < margin ? missing + block : missing;
}

void Canceller::retune(float hz)
{
    const int count = d_heard.size();
    for (int n = 0; n < count; ++n)
        d_heard[n] *= std::polar(1.0f, 2 * float(M_PI) * hz * (count - n) / sample_rate);
}

} // namespace gr::modemkit::morse
