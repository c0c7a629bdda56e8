#include "packet/slicer.h"

#include <algorithm>

namespace gr::modemkit::packet
{

namespace
{

constexpr float most_clock_offset = 0.04f; // AO-27 is 3 % fast
constexpr float clock_leak = 0.98f;        // a crossing, so that noise does not walk the rate far
constexpr float integral_share = 0.35f;    // of the phase gain's square: a damping of 0.85

constexpr float eye_gain = 1 / 32.0f;   // a bit, as for the coherent lanes' noise
constexpr float least_variance = 1e-2f; // the filters leave that much between neighbouring bits
constexpr float close_call = 6;         // a log-likelihood ratio, as for the coherent lanes

} // namespace

void Slicer::slice(const Envelope& soft, int lane, std::int64_t first,
                   std::vector<Decision>& decisions)
{
    decisions.clear();
    for (int n = 0; n < envelope_length; ++n) {
        const float now = soft[n][lane], rise = now - d_last;
        const float step = (1 + d_clock_offset) * envelope_stride / samples_per_bit;
        d_phase += step;
        if ((now > 0) != (d_last > 0))
            follow_crossing(d_phase - step * now / rise);
        if (d_phase >= 1) {
            d_phase -= 1;
            const float steps_late = std::min(d_phase / step, 1.0f);
            const std::int64_t end = first + n * envelope_stride + samples_per_bit / 2 - 1;
            decisions.push_back(decide(now - rise * steps_late, end));
        }
        d_last = now;
    }
}

void Slicer::follow_crossing(float phase)
{
    const float error = phase - std::floor(phase) - 0.5f; // bits by which the loop is ahead
    const float integral_gain = integral_share * d_phase_gain * d_phase_gain;
    d_phase -= d_phase_gain * error;
    d_clock_offset = std::clamp(d_clock_offset * clock_leak - integral_gain * error,
                                -most_clock_offset, most_clock_offset);
}

Decision Slicer::decide(float soft, std::int64_t end)
{
    const float amplitude = std::abs(soft), surplus = amplitude - d_amplitude;
    d_amplitude += eye_gain * surplus;
    d_variance += eye_gain * (surplus * surplus + least_variance - d_variance);
    const float reliability = 2 * amplitude * d_amplitude / d_variance;
    const bool is_close = reliability < close_call;
    // The soft value has the noise of two filters.
    return {end, soft > 0, amplitude, d_variance / 2, is_close, reliability};
}

} // namespace gr::modemkit::packet
