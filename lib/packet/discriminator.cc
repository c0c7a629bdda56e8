#include "packet/discriminator.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr float hertz_per_radian = Discriminator::iq_rate / (2 * M_PI);
constexpr float half_width_hz = 4400;       // best for weak signals with 2 to 4 kHz of deviation
constexpr float farthest_carrier_hz = 6500; // beyond this it is the next channel's

} // namespace

Discriminator::Discriminator()
{
    for (int i = 0; i < taps; ++i) {
        const double t = i - taps / 2, angle = t * half_width_hz / hertz_per_radian;
        d_taps[i] = (t ? std::sin(angle) / angle : 1) * (1 + std::cos(2 * M_PI * t / (taps + 1)));
    }
}

void Discriminator::process(const Complex* samples, std::size_t count, std::vector<float>& hertz)
{
    const simd::FlushSubnormals flush;
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_sane = std::abs(samples[i].real()) + std::abs(samples[i].imag()) < loudest;
        d_blocks.back().samples[d_filled] = is_sane ? samples[i] : 0;
        if (++d_filled == block_length) {
            demodulate(d_blocks[blocks / 2], find_carrier(), hertz);
            std::rotate(d_blocks.begin(), d_blocks.begin() + 1, d_blocks.end());
            d_filled = 0;
        }
    }
}

// In radians a sample. White noise turns no way in particular, so it adds no bias.
float Discriminator::find_carrier()
{
    Block& newest = d_blocks.back();
    newest.turn = 0;
    for (int i = 1; i < block_length; ++i)
        newest.turn += newest.samples[i] * std::conj(newest.samples[i - 1]);
    Complex turn = 0;
    for (const Block& block : d_blocks)
        turn += block.turn;
    const float carrier = std::arg(turn);
    return std::abs(carrier) * hertz_per_radian < farthest_carrier_hz ? carrier : 0;
}

MODEMKIT_SIMD void Discriminator::demodulate(const Block& block, float carrier,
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
            filtered[n] += d_mixed[n + i] * d_taps[i];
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
