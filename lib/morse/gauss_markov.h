// Kalman filters for a complex gain that fades as Rayleigh's does, eight of them side by side.
//
// The gain is a second-order Gauss-Markov process: white noise through two equal one-pole low-pass
// filters. The first gives the `drive`, and the second the gain.
#pragma once

#include "morse/baseband.h"

namespace gr::modemkit::morse
{

// Corner frequencies of the filters, for Doppler spreads from a quiet path's to a polar one's.
constexpr float corners_hz[simd::width] = {0.15f, 0.3f, 0.6f, 1.2f, 2.4f, 4.5f, 8, 14};

MODEMKIT_INLINE Lanes quick_log(const Lanes& x)
{
    float values[simd::width];
    x.store(values);
#pragma omp simd
    for (int i = 0; i < simd::width; ++i)
        values[i] = quick_log(values[i]);
    return Lanes::load(values);
}

// What so many ticks do: each filter keeps `kept` of its output, and the drive adds `fed` to the
// gain.
struct Lapse {
    Lanes kept, fed;

    static Lapse of(float ticks, float corner_hz)
    {
        const float time = 2 * float(M_PI) * corner_hz * ticks / tick_rate, kept = std::exp(-time);
        return {kept, time * kept};
    }

    // A lane for each of `corners_hz`.
    static Lapse of(float ticks)
    {
        Lapse lapse{0, 0};
        for (int lane = 0; lane < simd::width; ++lane) {
            const float time = 2 * float(M_PI) * corners_hz[lane] * ticks / tick_rate;
            lapse.kept.set(lane, std::exp(-time)), lapse.fed.set(lane, time * lapse.kept[lane]);
        }
        return lapse;
    }
};

// In units of the mean power. The covariances are kept as what they lack of those of a gain that
// was never seen, which are 1, 1 and 2.
struct GaussMarkov {
    using Gains = simd::Complexes<simd::width>;

    Gains gain = Gains::all(0), drive = Gains::all(0);
    Lanes gain_known = 0, cross_known = 0, drive_known = 0;

    // Returns the LLR of the samples against noise alone.
    MODEMKIT_INLINE Lanes update(Correlation seen)
    {
        const Lanes variance = max(1 - gain_known, 0), covariance = 1 - cross_known;
        const Lanes spread = 1 + seen.weight * variance, share = 1 / spread;
        const Gains error = Gains::all(seen.sum) - gain * seen.weight;
        const Lanes along = gain.re * seen.sum.real() + gain.im * seen.sum.imag();
        const Lanes llr = 2 * along - seen.weight * norm(gain) + norm(error) * variance * share -
                          quick_log(spread) + quick_log(1.0f);
        gain += error * (variance * share), drive += error * (covariance * share);
        const Lanes information = seen.weight * share;
        gain_known += information * variance * variance;
        cross_known += information * variance * covariance;
        drive_known += information * covariance * covariance;
        return llr;
    }

    MODEMKIT_INLINE void predict(const Lapse& lapse)
    {
        const auto& [kept, fed] = lapse;
        gain = gain * kept + drive * fed, drive = drive * kept;
        gain_known = kept * (kept * gain_known + 2 * fed * cross_known) + fed * fed * drive_known;
        cross_known = kept * (kept * cross_known + fed * drive_known);
        drive_known = kept * kept * drive_known;
    }

    MODEMKIT_INLINE void copy_lane(int lane, const GaussMarkov& other, int others_lane)
    {
        gain.set(lane, other.gain[others_lane]), drive.set(lane, other.drive[others_lane]);
        gain_known.set(lane, other.gain_known[others_lane]);
        cross_known.set(lane, other.cross_known[others_lane]);
        drive_known.set(lane, other.drive_known[others_lane]);
    }
};

// Rescales a correlation to a signal of this mean `amplitude`.
inline Correlation normalised(Correlation seen, float amplitude)
{
    return {seen.sum * amplitude, seen.weight * square(amplitude)};
}

} // namespace gr::modemkit::morse
