#include "cohpsk/matched_filter.h"

namespace gr::modemkit::cohpsk
{

using Reals = simd::Reals<simd::width>;

MODEMKIT_SIMD void MatchedFilter::tune(float offset_hz, float clock_offset)
{
    d_hz = d_nominal_hz * (1 + clock_offset) + offset_hz;
    // The clock moves a carrier by a hertz or two: that matters between rows, but not in a pulse.
    for (int i = 0; i < chunks; ++i) {
        const Reals times = Reals::load(&d_times[i * simd::width]);
        d_window[i] = phasor(times * -offset_hz) * Reals::load(&d_pulse[i * simd::width]);
    }
}

MatchedFilter::MatchedFilter(const Carriers& carriers) : d_nominal_hz(carriers.hz)
{
    for (int n = 0; n < pulse_length; ++n) {
        d_pulse[n] = pulse(n);
        d_times[n] = (n - half + 0.5f) / baseband_rate;
    }
    for (int n = 0; n < half; ++n)
        d_waves[n] = phasor(carriers.hz * d_times[half + n]) * carriers.used;
    tune(0);
}

void MatchedFilter::restart(Position start)
{
    d_start = start;
    d_cycles = 0;
}

Row MatchedFilter::correlate(const Baseband& baseband, Position start) const
{
    float re[pulse_length], im[pulse_length];
    for (int n = 0; n < pulse_length; n += simd::width) {
        const Chunk x = {Reals::load(baseband.re(start) + n), Reals::load(baseband.im(start) + n)};
        const Chunk windowed = x * d_window[n / simd::width];
        windowed.re.store(re + n);
        windowed.im.store(im + n);
    }
    // Cosines are even about the peak and sines are odd, so the two sides share their products.
    Row even{}, odd{};
    for (int n = 0; n < half; ++n) {
        const int late = half + n, early = half - 1 - n;
        even += Row{re[late] + re[early], im[late] + im[early]} * d_waves[n].re;
        odd += Row{re[late] - re[early], im[late] - im[early]} * d_waves[n].im;
    }
    return {even.re + odd.im, even.im - odd.re};
}

MODEMKIT_SIMD Row MatchedFilter::read(const Baseband& baseband, Position start)
{
    d_cycles = fraction(d_cycles + d_hz * (float(start - d_start) / baseband_rate));
    d_start = start;
    return correlate(baseband, start) * conj(phasor(d_cycles));
}

} // namespace gr::modemkit::cohpsk
