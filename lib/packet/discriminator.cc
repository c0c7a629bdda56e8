#include "packet/discriminator.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr float hertz_per_radian = Discriminator::iq_rate / (2 * M_PI);
constexpr float narrow_hz = 4400; // either side: best for weak signals with 2 to 4 kHz of deviation
constexpr float wide_hz = 10000;  // Carson's rule for 7.8 kHz
constexpr float farthest_carrier_hz = 6500; // beyond this it is the next channel's
// The kurtosis of I/Q is 1 for FM and 2 for noise. This is a carrier 15 dB up in 12.5 kHz.
constexpr float strong_kurtosis = 1.12f;

} // namespace

Discriminator::Discriminator() : d_narrow(low_pass(narrow_hz)), d_wide(low_pass(wide_hz)) {}

// A Hann-windowed sinc with a gain of 1.
Discriminator::Taps Discriminator::low_pass(float half_width_hz)
{
    Taps filter;
    const double edge = half_width_hz / hertz_per_radian;
    for (int i = 0; i < taps; ++i) {
        const double t = i - taps / 2, window = (1 + std::cos(2 * M_PI * t / (taps + 1))) / 2;
        filter[i] = (t ? std::sin(edge * t) / t : edge) / M_PI * window;
    }
    return filter;
}

void Discriminator::process(const Complex* samples, std::size_t count, std::vector<float>& hertz)
{
    const simd::FlushSubnormals flush;
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_sane = std::abs(samples[i].real()) + std::abs(samples[i].imag()) < loudest;
        d_blocks.back().samples[d_filled] = is_sane ? samples[i] : 0;
        if (++d_filled == block_length) {
            measure(d_blocks.back());
            const std::optional<float> carrier = find_carrier();
            const Taps& filter = carrier && is_strong() ? d_wide : d_narrow;
            demodulate(d_blocks[blocks / 2], carrier.value_or(0), filter, hertz);
            std::rotate(d_blocks.begin(), d_blocks.begin() + 1, d_blocks.end());
            d_filled = 0;
        }
    }
}

void Discriminator::measure(Block& block)
{
    block.autocorrelation = 0;
    for (int i = 1; i < block_length; ++i)
        block.autocorrelation += block.samples[i] * std::conj(block.samples[i - 1]);
    block.power = block.power_squared = 0;
    for (const Complex& sample : block.samples) {
        const double power = std::norm(sample);
        block.power += power / block_length;
        block.power_squared += power * power / block_length;
    }
}

// In radians a sample. White noise turns no way in particular, so it adds no bias.
std::optional<float> Discriminator::find_carrier() const
{
    Complex sum = 0;
    for (const Block& block : d_blocks)
        sum += block.autocorrelation;
    const float carrier = std::arg(sum);
    if (std::abs(carrier) * hertz_per_radian < farthest_carrier_hz)
        return carrier;
    return {};
}

// Whether the middle block has a steady envelope, and so little noise and no neighbour.
bool Discriminator::is_strong() const
{
    const Block& block = d_blocks[blocks / 2];
    return block.power_squared < strong_kurtosis * block.power * block.power;
}

MODEMKIT_SIMD void Discriminator::demodulate(const Block& block, float carrier, const Taps& filter,
                                             std::vector<float>& hertz)
{
    std::copy(d_mixed.end() - (taps - 1), d_mixed.end(), d_mixed.begin());
    const Complex step = std::polar(1.0f, -carrier);
    d_mixer /= std::abs(d_mixer);
    for (int n = 0; n < block_length; ++n)
        d_mixed[taps - 1 + n] = block.samples[n] * (d_mixer *= step);

    std::array<Complex, block_length> filtered{};
    for (int i = 0; i < taps; ++i)
        for (int n = 0; n < block_length; ++n)
            filtered[n] += d_mixed[n + i] * filter[i];
    float power = 1e-30f;
    for (const Complex& sample : filtered)
        power += std::norm(sample) / block_length;

    std::copy(d_turns.end() - 4, d_turns.end(), d_turns.begin());
    for (int n = 0; n < block_length; ++n) {
        const Complex product = filtered[n] * std::conj(d_last) / power;
        d_turns[4 + n] = std::arg(product) * std::sqrt(std::min(std::norm(product), 1.0f));
        d_last = filtered[n];
    }
    // The filter above has left little that could alias, so a triangle will do.
    for (const float* t = d_turns.data(); t < &d_turns[block_length]; t += decimation) {
        const float turn = (t[0] + 2 * t[1] + 3 * t[2] + 2 * t[3] + t[4]) / 9;
        hertz.push_back((carrier + turn) * hertz_per_radian);
    }
}

} // namespace gr::modemkit::packet
