#include "rds/timing.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

// Chances for each segment.
constexpr float creep = 0.04f; // to either neighbour; follows a clock that is 300 ppm off
constexpr float jump = 1e-7f;  // to each other timing

// Turns a bit's energy, over the mean power, into a log-likelihood near the weakest usable signal.
constexpr float evidence = 0.8f;

} // namespace

// Energy against timing has three harmonics, so eight timings tell all the others.
Timing::Timing()
{
    for (int lane = 0; lane < samples_per_bit; ++lane)
        for (int state = 0; state < states; ++state) {
            const double x = 2 * M_PI * (double(state) / states - double(lane) / samples_per_bit);
            const double harmonics = std::cos(x) + std::cos(2 * x) + std::cos(3 * x);
            d_interpolators[lane].set(state, 2 * harmonics / samples_per_bit);
        }
}

MODEMKIT_SIMD std::optional<Segment> Timing::push(const Segment& segment)
{
    const Chances likelihood = likelihood_of(segment);
    d_forward = spread(d_forward) * likelihood;
    d_steps.push_back({segment, likelihood, d_forward});
    if (d_steps.size() <= lag)
        return std::nullopt;

    Chances backward = 1;
    for (int i = lag; i > 0; --i)
        backward = spread(backward * d_steps[i].likelihood);
    Segment oldest = d_steps.front().segment;
    oldest.timing = peak_of(d_steps.front().forward * backward) * samples_per_bit / states;
    d_steps.pop_front();
    return oldest;
}

Timing::Chances Timing::likelihood_of(const Segment& segment) const
{
    if (!(segment.power > 0))
        return 1;
    simd::Reals<samples_per_bit> energies = 0;
    for (int bit = 0; bit < Segment::bits; ++bit) {
        const auto in_phase = segment.bit_at_each_timing(bit).re;
        energies += in_phase * in_phase;
    }
    Chances logs = 0;
    for (int lane = 0; lane < samples_per_bit; ++lane)
        logs += d_interpolators[lane] * (energies[lane] / segment.power);

    std::array<float, states> values;
    (logs * (evidence * segment.trust)).store(values.data());
    const float largest = *std::max_element(values.begin(), values.end());
    for (float& value : values)
        value = std::exp(value - largest);
    return Chances::load(values.data());
}

// The chances one segment later, or earlier.
Timing::Chances Timing::spread(const Chances& chances)
{
    float ring[states + 2];
    chances.store(ring + 1);
    ring[0] = ring[states];
    ring[states + 1] = ring[1];
    const Chances neighbours = Chances::load(ring) + Chances::load(ring + 2);
    return (chances * (1 - 2 * creep) + neighbours * creep) * (1 / sum(chances)) + jump;
}

float Timing::peak_of(const Chances& chances)
{
    std::array<float, states> values;
    chances.store(values.data());
    const int best = std::max_element(values.begin(), values.end()) - values.begin();
    float total = 0, moment = 0;
    for (int distance = -3; distance <= 3; ++distance) {
        const float value = values[(best + distance + states) % states];
        total += value;
        moment += value * distance;
    }
    return best + moment / total;
}

} // namespace gr::modemkit::rds
