#include "dsp/downconverter.h"

#include "common/simd.h"

#include <stdexcept>

namespace gr::modemkit::dsp
{

namespace
{

constexpr int lanes = 2 * simd::width; // in two registers, so that no sum waits for the one before
using Lanes = simd::Reals<lanes>;

std::complex<double> turned_back(double cycles)
{
    return std::polar(1.0, -2 * M_PI * cycles);
}

} // namespace

Downconverter::Downconverter(const std::vector<float>& taps, std::size_t factor, double frequency)
    : d_held(std::max<std::size_t>(taps.size(), 1) - 1), d_mixed(d_held), d_turns(factor)
{
    if (taps.empty() || factor == 0)
        throw std::invalid_argument("a downconverter needs taps and a factor");
    for (const float tap : taps)
        d_taps.insert(d_taps.end(), 2, tap);
    d_taps.resize((d_taps.size() + lanes - 1) / lanes * lanes);
    retune(frequency);
}

MODEMKIT_SIMD std::vector<Complex> Downconverter::process(const Complex* samples, std::size_t count)
{
    const simd::FlushSubnormals flush;
    const std::size_t factor = d_turns.size(), outputs = count / factor;
    if (count % factor != 0)
        throw std::invalid_argument("the samples are no multiple of the factor");
    d_mixed.resize(d_held + count + lanes / 2);
    for (std::size_t k = 0; k < outputs; ++k, d_phasor *= d_leap) {
        const Complex phasor(d_phasor), *in = &samples[k * factor], *turns = d_turns.data();
        Complex* out = &d_mixed[d_held + k * factor];
        for (std::size_t i = 0; i < factor; ++i)
            out[i] = in[i] * (turns[i] * phasor);
    }
    std::vector<Complex> narrow(outputs);
    for (std::size_t k = 0; k < outputs; ++k) {
        const auto parts = reinterpret_cast<const float*>(&d_mixed[k * factor]);
        Lanes sums = 0;
        for (std::size_t i = 0; i < d_taps.size(); i += lanes)
            sums += Lanes::load(&d_taps[i]) * Lanes::load(parts + i);
        narrow[k] = sum_of_pairs(sums);
    }
    d_mixed.erase(d_mixed.begin(), d_mixed.begin() + count);
    d_mixed.resize(d_held);
    return narrow;
}

void Downconverter::retune(double frequency)
{
    for (std::size_t i = 0; i < d_held; ++i)
        d_mixed[i] *= Complex(turned_back(-frequency * (d_held - i)));
    d_frequency += frequency;
    for (std::size_t i = 0; i < d_turns.size(); ++i)
        d_turns[i] = turned_back(d_frequency * i);
    d_leap = turned_back(d_frequency * d_turns.size());
}

} // namespace gr::modemkit::dsp
