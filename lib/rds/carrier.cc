#include "rds/carrier.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

constexpr float frequency_memory = 0.985f; // for each segment: 0.7 s
constexpr float mean_over_timings = 0.44f; // of a bit's power at its best timing, for random data

constexpr int short_reach = 4;        // segments either side: 44 ms
constexpr float wander_margin = 0.3f; // of a line's size: noise seldom lifts a short window so far

float hann(int place, int reach)
{
    return std::abs(place) > reach ? 0 : 1 + std::cos(M_PI * place / (reach + 1));
}

template <int size>
int peak_of(const simd::Reals<size>& strengths)
{
    std::array<float, size> values;
    strengths.store(values.data());
    return std::max_element(values.begin(), values.end()) - values.begin();
}

} // namespace

Carrier::Carrier()
{
    for (int i = 0; i < span; ++i) {
        d_long_window[i] = hann(i - reach, reach);
        d_short_window[i] = hann(i - reach, short_reach);
        for (int f = 0; f < frequencies; ++f)
            d_turns[i].set(f, Complex(std::polar(1.0, -2 * M_PI * f * (i - reach) / frequencies)));
    }
}

MODEMKIT_SIMD std::optional<Segment> Carrier::push(const Segment& segment)
{
    measure(d_waiting.emplace_back(segment));
    if (d_waiting.size() <= reach)
        return std::nullopt;
    Segment middle = d_waiting.front();
    d_waiting.pop_front();
    correct(middle);
    return middle;
}

void Carrier::measure(Segment& segment)
{
    simd::Complexes<samples_per_bit> squares{};
    simd::Reals<samples_per_bit> powers = 0;
    for (int bit = 0; bit < Segment::bits; ++bit) {
        const auto z = segment.bit_at_each_timing(bit);
        squares += z * z;
        powers += norm(z);
    }
    segment.power = sum(powers) / Segment::length;
    d_moments.pop_front();
    d_moments.push_back({sum(squares) / float(Segment::length), segment.power});
}

// FM keeps the subcarrier's level in a fade, and the noise rises. So the quieter segments are the
// good ones, short of those that are silent.
float Carrier::usual_power() const
{
    std::array<float, span> powers;
    int count = 0;
    for (const Moments& moments : d_moments)
        if (moments.power > 0)
            powers[count++] = moments.power;
    std::nth_element(powers.begin(), powers.begin() + count / 3, powers.begin() + count);
    return count ? powers[count / 3] : 0;
}

Carrier::Spectrum Carrier::spectrum_in(const Window& window, float usual, float& total_weight) const
{
    Spectrum spectrum{};
    total_weight = 0;
    for (int i = 0; i < span; ++i) {
        const Moments& moments = d_moments[i];
        if (!(moments.power > 0 && window[i] > 0))
            continue;
        const float trust = std::min(1.0f, usual / moments.power);
        const float weight = window[i] * trust * trust;
        spectrum += d_turns[i] * (moments.square * weight / usual);
        total_weight += weight;
    }
    return spectrum;
}

Carrier::Line Carrier::find_line(float usual)
{
    float long_weight, short_weight;
    const Spectrum steady = spectrum_in(d_long_window, usual, long_weight);
    const Spectrum brief = spectrum_in(d_short_window, usual, short_weight);
    d_strengths = d_strengths * frequency_memory + norm(steady);
    const int usual_place = peak_of(d_strengths), brief_place = peak_of(norm(brief));
    const Line line = {usual_place, steady[usual_place] / long_weight};
    const Line wandering = {brief_place, brief[brief_place] / short_weight};
    // A short window whose segments are all noisy has too little in it to judge by.
    const float margin = wander_margin * std::sqrt((short_reach + 1) * 2 / short_weight);
    return std::abs(wandering.value) > std::abs(line.value) + margin ? wandering : line;
}

void Carrier::correct(Segment& segment)
{
    if (!(segment.power > 0))
        return;
    const float usual = usual_power();
    const auto [best, line] = find_line(usual);
    segment.trust = std::min(1.0f, usual / segment.power);
    segment.signal_power = usual * std::abs(line) / mean_over_timings;

    // Halving leaves two phases to choose from: take the one that continues the last segment's.
    const float turn = M_PI * std::remainder(double(best) / frequencies, 1.0);
    const float expected = d_phase + turn / 2;
    const float middle = expected + std::remainder(std::arg(line) / 2 - expected, float(M_PI));
    d_phase = std::remainder(middle + turn / 2, float(2 * M_PI));

    const float slope = turn / Segment::length;
    const Complex step = std::polar(1.0f, -slope);
    Complex mixer = std::polar(1.0f, slope * Segment::padded_length / 2 - middle);
    for (int i = 0; i < Segment::padded_length; ++i, mixer *= step) {
        const Complex turned = Complex(segment.re[i], segment.im[i]) * mixer;
        segment.re[i] = turned.real();
        segment.im[i] = turned.imag();
    }
}

} // namespace gr::modemkit::rds
