#include "rds/weigher.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

constexpr float noise_memory = 300;  // bits
constexpr float chance_swing = 0.2f; // the square of two standard deviations of a local reading
constexpr float least_noise = 1e-5f; // of the power

} // namespace

Weigher::Weigher()
{
    for (int i = 0; i < span; ++i)
        d_window.set(i, (1 - std::cos(2 * M_PI * (i + 1) / span)) / span);
}

MODEMKIT_SIMD std::optional<Symbol> Weigher::push(const Reading& reading)
{
    const int slot = d_count++ % span;
    d_readings[slot] = reading;
    d_noises[slot] = d_noises[slot + span] = reading.noise;
    d_powers[slot] = d_powers[slot + span] = reading.value.real() * reading.value.real();
    if (d_count <= reach)
        return std::nullopt;

    const Reading& middle = d_readings[(slot + reach) % span];
    const float power = sum(d_window * Window::load(&d_powers[slot + 1]));
    const float local_noise = sum(d_window * Window::load(&d_noises[slot + 1]));
    const float noise = steadied(std::max(local_noise, least_noise * power));
    // The carrier's estimate is the steadier, but it is slow to follow a step in level.
    const float signal = std::min(std::max(middle.signal_power, power - 3 * noise), 2 * power);
    if (!(signal > 0 && noise > 0))
        return Symbol{middle.time, 0, 0, 0};
    const float amplitude = std::sqrt(signal);
    return Symbol{middle.time, middle.value / amplitude,
                  2 * amplitude * middle.value.real() / noise, (power / noise - 1) / 2};
}

// The usual noise, unless the local reading is further from it than chance would put it.
float Weigher::steadied(float noise)
{
    if (!(noise > d_usual_noise / 30 && noise < d_usual_noise * 30))
        return d_usual_noise = noise;
    const float ratio = noise / d_usual_noise, swing = (ratio - 1) * (ratio - 1) / ratio;
    d_usual_noise *= 1 + (std::min(ratio, 3.0f) - 1) / noise_memory;
    return d_usual_noise + (noise - d_usual_noise) * swing / (swing + chance_swing);
}

} // namespace gr::modemkit::rds
