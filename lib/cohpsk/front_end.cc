#include "cohpsk/front_end.h"

#include <algorithm>

namespace gr::modemkit::cohpsk
{

namespace
{

// Beyond any real sample, 32-bit integers included, yet its square is far from overflowing.
constexpr float largest_sample = 1e12f;

// Times the block's mean size. Gaussian audio would have to stray by 6.4 deviations.
constexpr float largest_peak = 8;

// A Blackman-windowed sinc that cuts off at half the baseband rate; t is in input samples.
double low_pass(double t)
{
    const double bandwidth = double(baseband_rate) / sample_rate;
    const double angle = 2 * M_PI * t / FrontEnd::taps;
    const double window = 0.42 + 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle);
    return window * (t == 0 ? bandwidth : std::sin(M_PI * bandwidth * t) / (M_PI * t));
}

// NaN fails every comparison, so it becomes silence too.
float within(float limit, float x)
{
    return std::abs(x) < limit ? x : 0;
}

} // namespace

FrontEnd::FrontEnd()
{
    for (int phase = 0; phase < up; ++phase)
        for (int i = 0; i < taps; ++i)
            d_filters[phase][i] = low_pass(i - taps / 2 - double(phase) / up);
    for (int i = 0; i < block_length; ++i)
        d_mixer[i] = std::polar(1.0, -2 * M_PI * centre_hz * i / sample_rate);
}

// A click is a few samples here, but a whole frame once the filters have spread it.
MODEMKIT_SIMD void FrontEnd::blank()
{
    float* const parts = reinterpret_cast<float*>(d_block.data());
    float total = 0;
#pragma omp simd reduction(+ : total)
    for (int i = 0; i < 2 * block_length; ++i)
        total += std::abs(within(largest_sample, parts[i]));
    const float limit = std::min(largest_peak * total / block_length, largest_sample);
    for (int i = 0; i < 2 * block_length; ++i)
        parts[i] = within(limit, parts[i]);
}

MODEMKIT_SIMD void FrontEnd::mix()
{
    std::copy_n(d_re.begin() + block_length, taps, d_re.begin());
    std::copy_n(d_im.begin() + block_length, taps, d_im.begin());
    for (int i = 0; i < block_length; ++i) {
        const float re = d_block[i].real(), im = d_block[i].imag();
        d_re[taps + i] = re * d_mixer[i].real() - im * d_mixer[i].imag();
        d_im[taps + i] = re * d_mixer[i].imag() + im * d_mixer[i].real();
    }
}

MODEMKIT_SIMD void FrontEnd::resample(Baseband& baseband) const
{
    using Reals = simd::Reals<simd::width>;
    using Complexes = simd::Complexes<simd::width>;
    for (int tick = 0; tick < block_length * up; tick += down) {
        const int first = tick / up + 1;
        Complexes total{};
        for (int i = 0; i < taps; i += simd::width) {
            const Complexes x = {Reals::load(&d_re[first + i]), Reals::load(&d_im[first + i])};
            total += x * Reals::load(&d_filters[tick % up][i]);
        }
        baseband.append(sum(total));
    }
}

std::size_t FrontEnd::push(const std::complex<float>* samples, std::size_t count,
                           Baseband& baseband)
{
    const std::size_t taken = std::min(count, block_length - d_filled);
    std::copy_n(samples, taken, d_block.begin() + d_filled);
    d_filled += taken;
    if (d_filled == block_length) {
        blank();
        mix();
        resample(baseband);
        d_filled = 0;
    }
    return taken;
}

} // namespace gr::modemkit::cohpsk
