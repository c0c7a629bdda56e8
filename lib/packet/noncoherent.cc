#include "packet/noncoherent.h"

#include <algorithm>
#include <numeric>

namespace gr::modemkit::packet
{

namespace
{

constexpr float tiny = 1e-30f;    // against division by zero in silence
constexpr float largest_soft = 2; // so that a click does not spoil the measure of the eye

template <std::size_t size>
Reals slide_mean(std::array<Reals, size>& window, const Reals& newest)
{
    std::rotate(window.begin(), window.begin() + 1, window.end());
    window.back() = newest;
    return std::accumulate(window.begin(), window.end(), Reals(0)) * (1.0f / size);
}

} // namespace

NoncoherentDetector::NoncoherentDetector(const NoncoherentLanes& settings)
{
    for (int lane = 0; lane < lanes; ++lane) {
        d_limits.set(lane, settings[lane].limits ? -1 : 1);
        d_slicers[lane] = Slicer(settings[lane].clock_gain);
        for (int index : {0, 1})
            for (int i = 0; i <= taps / 2; ++i)
                d_tones[index].filter[i].set(lane, settings[lane].taps[index].at(i));
    }
}

void NoncoherentDetector::detect(const Audio& audio, Decisions& decisions)
{
    Envelope soft;
    measure_envelopes(audio);
    limit();
    correct_threshold(soft);
    for (int lane = 0; lane < lanes; ++lane)
        d_slicers[lane].slice(soft, lane, d_first, decisions[lane]);
    d_first += block_length;
}

MODEMKIT_SIMD void NoncoherentDetector::measure_envelopes(const Audio& audio)
{
    std::copy(d_audio.end() - (taps - 1), d_audio.end(), d_audio.begin());
    std::copy(audio.begin(), audio.end(), d_audio.begin() + taps - 1);
    auto& [low, high] = d_tones;
    low.envelope = low.ahead;
    high.envelope = high.ahead;
    for (int n = 0; n < envelope_length; ++n) {
        const float* samples = &d_audio[n * envelope_stride];
        Complexes from_low = low.filter[taps / 2] * samples[taps / 2];
        Complexes from_high = high.filter[taps / 2] * samples[taps / 2];
        for (int i = 0; i < taps / 2; ++i) {
            const float older = samples[i], newer = samples[taps - 1 - i];
            const Reals even = newer + older, odd = newer - older;
            from_low += {low.filter[i].re * even, low.filter[i].im * odd};
            from_high += {high.filter[i].re * even, high.filter[i].im * odd};
        }
        low.ahead[n] = sqrt(norm(from_low));
        high.ahead[n] = sqrt(norm(from_high));
    }
}

// Keeps the sum of the envelopes at 1. That costs a little in noise, but the ATC then sees no
// flutter, and no sudden change of gain.
MODEMKIT_SIMD void NoncoherentDetector::limit()
{
    for (int n = 0; n < envelope_length; ++n) {
        Reals &low = d_tones[0].ahead[n], &high = d_tones[1].ahead[n];
        const Reals gain = where_negative(d_limits, 1 / (low + high + tiny), 1);
        low = low * gain;
        high = high * gain;
    }
}

// Gives about +1 for the high tone and -1 for the low.
MODEMKIT_SIMD void NoncoherentDetector::correct_threshold(Envelope& soft)
{
    std::array<Reals, 2> middles, swings;
    for (int index : {0, 1}) {
        Tone& tone = d_tones[index];
        Reals peak = tone.ahead[0], valley = tone.ahead[0];
        for (const Reals& each : tone.ahead) {
            peak = max(peak, each);
            valley = min(valley, each);
        }
        peak = slide_mean(tone.peaks, peak);
        valley = slide_mean(tone.valleys, valley);
        middles[index] = (peak + valley) * 0.5f;
        swings[index] = (peak - valley) * 0.5f;
    }
    const Reals scale = 1 / (swings[0] * swings[0] + swings[1] * swings[1] + tiny);
    for (int n = 0; n < envelope_length; ++n) {
        const Reals &low = d_tones[0].envelope[n], &high = d_tones[1].envelope[n];
        const Reals corrected = (high - middles[1]) * swings[1] - (low - middles[0]) * swings[0];
        soft[n] = min(max(corrected * scale, -largest_soft), largest_soft);
    }
}

} // namespace gr::modemkit::packet
