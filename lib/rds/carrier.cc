#include "rds/carrier.h"

#include <algorithm>

namespace gr::modemkit::rds
{
namespace
{

constexpr float frequency_memory = 0.985f; // for each segment: 0.7 s
constexpr float mean_over_timings = 0.44f; // of a bit's power at its best timing, for random data

} // namespace

Carrier::Carrier()
{
    for (int i = 0; i < span; ++i) {
        d_window[i] = 1 + std::cos(M_PI * (i - reach) / (reach + 1));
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
    d_looks.pop_front();
    d_looks.push_back({sum(squares) / float(Segment::length), segment.power});
}

// FM keeps the subcarrier's level in a fade, and the noise rises. So the quieter segments are the
// good ones, short of those that are silent.
float Carrier::usual_power() const
{
    std::array<float, span> powers;
    int count = 0;
    for (const Look& look : d_looks)
        if (look.power > 0)
            powers[count++] = look.power;
    std::nth_element(powers.begin(), powers.begin() + count / 3, powers.begin() + count);
    return count ? powers[count / 3] : 0;
}

void Carrier::correct(Segment& segment)
{
    if (!(segment.power > 0))
        return;
    const float usual = usual_power();
    Spectrum spectrum{};
    float total_weight = 0;
    for (int i = 0; i < span; ++i) {
        const Look& look = d_looks[i];
        if (!(look.power > 0))
            continue;
        const float trust = std::min(1.0f, usual / look.power);
        const float weight = d_window[i] * trust * trust;
        spectrum += d_turns[i] * (look.square * weight / usual);
        total_weight += weight;
    }
    const int best = strongest(spectrum);
    const Complex line = spectrum[best];
    segment.trust = std::min(1.0f, usual / segment.power);
    segment.signal_power = usual * std::abs(line) / total_weight / mean_over_timings;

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

int Carrier::strongest(const Spectrum& spectrum)
{
    d_strengths = d_strengths * frequency_memory + norm(spectrum);
    std::array<float, frequencies> strengths;
    d_strengths.store(strengths.data());
    return std::max_element(strengths.begin(), strengths.end()) - strengths.begin();
}

} // namespace gr::modemkit::rds
