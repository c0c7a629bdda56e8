#include "rds/demodulator.h"

#include <algorithm>
#include <stdexcept>

namespace gr::modemkit::rds
{
namespace
{

constexpr std::size_t piece_length = 4096; // samples; stays in the cache

double checked(double sample_rate)
{
    if (!(sample_rate >= Demodulator::lowest_rate && sample_rate <= Demodulator::highest_rate))
        throw std::invalid_argument("the sample rate must be 120 kHz to 100 MHz");
    return sample_rate;
}

// Lagrange's cubic through the four nearest samples.
Complex interpolate(const Segment& segment, float position)
{
    const int whole = position + Segment::margin;
    const float x = position + Segment::margin - whole;
    const float weights[] = {-x * (x - 1) * (x - 2) / 6, (x + 1) * (x - 1) * (x - 2) / 2,
                             -x * (x + 1) * (x - 2) / 2, x * (x + 1) * (x - 1) / 6};
    Complex value = 0;
    for (int i = 0; i < 4; ++i)
        value += weights[i] * Complex(segment.re[whole + i - 1], segment.im[whole + i - 1]);
    return value;
}

} // namespace

Demodulator::Demodulator(double sample_rate)
    : d_sample_rate(checked(sample_rate)), d_front_end(sample_rate), d_baseband(Segment::margin)
{
}

void Demodulator::process(const float* multiplex, std::size_t count, std::vector<Symbol>& symbols)
{
    [[maybe_unused]] const simd::FlushSubnormals flushing;
    for (std::size_t done = 0; done < count; done += piece_length) {
        d_front_end.process(multiplex + done, std::min(piece_length, count - done), d_baseband);
        while (d_baseband.size() >= Segment::padded_length) {
            Segment segment;
            for (int i = 0; i < Segment::padded_length; ++i) {
                segment.re[i] = d_baseband[i].real();
                segment.im[i] = d_baseband[i].imag();
            }
            d_baseband.erase(d_baseband.begin(), d_baseband.begin() + Segment::length);
            take(segment, symbols);
        }
    }
    d_samples_taken += count;
}

void Demodulator::flush(std::vector<Symbol>& symbols)
{
    const double end = d_samples_taken / d_sample_rate;
    const std::vector<float> silence(piece_length);
    while (symbols.empty() || symbols.back().time < end)
        process(silence.data(), silence.size(), symbols);
    while (!symbols.empty() && symbols.back().time >= end)
        symbols.pop_back();
}

void Demodulator::take(const Segment& segment, std::vector<Symbol>& symbols)
{
    if (const auto turned = d_carrier.push(segment))
        if (const auto timed = d_timing.push(*turned))
            read_bits(*timed, symbols);
}

void Demodulator::read_bits(const Segment& segment, std::vector<Symbol>& symbols)
{
    std::array<Reading, Segment::bits + 1> readings;
    std::array<Complex, Segment::bits + 1> chip_sums;
    Complex total = 0;
    int count = 0;
    d_next_bit += std::remainder(segment.timing - d_next_bit, float(samples_per_bit));
    for (; d_next_bit < Segment::length; d_next_bit += samples_per_bit, ++count) {
        const Complex first = interpolate(segment, d_next_bit);
        const Complex second = interpolate(segment, d_next_bit + samples_per_chip);
        const double position = double(d_segments_read) * Segment::length + d_next_bit;
        readings[count] = {position / baseband_rate, first - second, 0, segment.signal_power};
        total += chip_sums[count] = first + second;
    }
    d_next_bit -= Segment::length;
    ++d_segments_read;

    // A bit's two chips hold four real numbers, and only one of them is signal. The mean is left
    // out of the other three, since the pilot's third harmonic lands there.
    for (int i = 0; i < count; ++i) {
        const float quadrature = readings[i].value.imag();
        const float in_sum = std::norm(chip_sums[i] - total / float(count)) * count / (count - 1);
        readings[i].noise = (quadrature * quadrature + in_sum) / 3;
        if (const auto symbol = d_weigher.push(readings[i]))
            symbols.push_back(*symbol);
    }
}

} // namespace gr::modemkit::rds
