#include "morse/history.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr float largest_power = 1e26f;  // beyond it, sums of powers would overflow
constexpr int floor_reach = 10;         // bins either side: 160 Hz
constexpr float floor_share = 0.35f;    // of them lie below the floor, so neighbours do not count
constexpr float floor_of_noise = 0.46f; // where that puts it in noise of power 1
constexpr int swell_hops = 7;           // a quarter of a second

// How far steady noise may take the floor of one hop, and that of several, above its mean.
constexpr float crash_margin = 2.2f, swell_margin = 1.45f;

constexpr int plateau_bins = 9;           // 140 Hz
constexpr float plateau_of_noise = 0.53f; // its height in noise of power 1

// A floor far above that of the last second is a crash or a neighbour's key click. It is briefer
// than a hop, and so stronger than it seems.
constexpr int calm_hops = 32;
constexpr float sure_crash = 8, crash_excess = 3, crash_spill = 0.2f;

} // namespace

void History::push(Complex sample)
{
    d_samples.push_back(std::norm(sample) < largest_power ? sample : Complex{});
    if (++d_count % Coarse::hop != 0)
        return;
    d_coarse.add(&d_samples.back());
    measure_floor();
    if (d_count % Fine::hop != 0)
        return;
    d_fine.add(&d_samples.back());
    if (const Tick spare = d_samples.size() - 2 * span; spare > 4 * sample_rate) {
        d_samples.erase(d_samples.begin(), d_samples.begin() + spare);
        d_first += spare;
    }
}

void History::retune(int steps)
{
    for (std::size_t i = 0; i < d_samples.size(); ++i) {
        const int turn = steps * (d_first + Tick(i) - d_count) % Coarse::size;
        d_samples[i] *= std::polar(1.0f, -2 * float(M_PI) * turn / Coarse::size);
    }
    d_coarse.shift(steps);
    d_fine.shift(steps * Fine::size / Coarse::size);
}

void History::measure_floor()
{
    const auto& powers = d_coarse.latest();
    const auto middle = powers.begin() + Coarse::size / 2;
    const float floor =
        quantile({middle - floor_reach, middle + floor_reach + 1}, floor_share) / floor_of_noise;
    d_floors.push_back(floor);
    if (d_floors.size() > calm_hops)
        d_floors.pop_front();
    const float calm = quantile({d_floors.begin(), d_floors.end()}, 0.25f) + 1e-37f;
    const float crash =
        floor * std::clamp(floor / calm / sure_crash, 1 / crash_margin, crash_excess);
    if (!d_passing.empty())
        d_passing.back() = std::max(d_passing.back(), crash * crash_spill);
    d_passing.push_back(std::max(crash, d_last_crash * crash_spill));
    d_last_crash = crash;
    if (d_passing.size() > 2 * span / Coarse::hop)
        d_passing.pop_front();
    if (d_floors.size() >= swell_hops) {
        float& centre = d_passing[d_passing.size() - 1 - swell_hops / 2];
        const float usual = quantile({d_floors.end() - swell_hops, d_floors.end()}, 0.5f);
        centre = std::max(centre, std::max(usual, plateau()) / swell_margin);
    }
}

// The highest plateau in the last few spectra that is too wide to be a tone or two: a morphological
// opening. Unlike a median, it finds the noise in a filter that is narrower than the channel.
float History::plateau() const
{
    const auto [spectra, count] = d_coarse.between(now() - swell_hops * Coarse::hop / 2, now());
    std::array<float, 2 * floor_reach + 1> amplitudes{};
    for (int i = 0; i < count; ++i) {
        const float* powers = &spectra[i][Coarse::size / 2 - floor_reach];
        for (std::size_t bin = 0; bin < amplitudes.size(); ++bin)
            amplitudes[bin] += std::sqrt(powers[bin]) / count;
    }
    float highest = 0;
    for (auto first = amplitudes.begin(); first + plateau_bins <= amplitudes.end(); ++first)
        highest = std::max(highest, *std::min_element(first, first + plateau_bins));
    return square(highest) / plateau_of_noise;
}

float History::passing_noise(Tick tick) const
{
    if (d_passing.empty())
        return 0;
    const Tick last = d_passing.size() - 1;
    const Tick age =
        (d_count / Coarse::hop * Coarse::hop - 2 * tick - Coarse::hop / 2) / Coarse::hop;
    return d_passing[last - std::clamp<Tick>(age, 0, last)];
}

float History::calm_noise(Tick from) const
{
    std::vector<float> floors;
    for (Tick t = from; t < now(); t += ticks(0.1))
        floors.push_back(passing_noise(t));
    return quantile(std::move(floors), 0.25f);
}

std::optional<Tick> History::find_blast(Tick from) const
{
    constexpr Tick calm = ticks(5), ringing = ticks(0.3);
    constexpr float vastly = 1e4;
    float loudest = 0;
    for (Tick t = now() - ringing; t > from; --t) {
        loudest = std::max(loudest, std::norm(sample(2 * (t + ringing))));
        if (t < now() - calm && loudest > 0 && std::norm(sample(2 * t)) > vastly * loudest)
            return t + ringing;
    }
    return {};
}

} // namespace gr::modemkit::morse
