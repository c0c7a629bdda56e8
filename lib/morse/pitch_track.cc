#include "morse/pitch_track.h"

namespace gr::modemkit::morse
{

namespace
{

using Coarse = History::Coarse;

constexpr Tick hop = Coarse::hop / 2;
constexpr int anchor_reach = 1, step_reach = 3; // bins
// A step is a chirp or a turn of the dial, with the drift in a gap. A wider one leads to a
// neighbour.
constexpr float usual_step_hz = 30, widest_step_hz = 45, drift_hz = 30.0f * hop / tick_rate;
constexpr int nearest_side = 3, farthest_side = 5; // bins from a peak, where the noise is measured
constexpr float least_prominence = 10;             // noise reaches it in about one spectrum of 200
constexpr float faintest = 0.08f, loudest = 8;     // of the usual peak; beyond them it is not ours

struct Peak {
    float power, hz;
};

std::optional<Peak> peak_near(const Coarse::Spectrum& powers, float hz, int reach, float least)
{
    const int middle = std::clamp<int>(std::lround(hz / Coarse::bin_hz) + Coarse::size / 2,
                                       reach + 1, Coarse::size - reach - 2);
    const float* top = std::max_element(&powers[middle - reach], &powers[middle + reach + 1]);
    if (*top <= least || *top < top[-1] || *top < top[1])
        return {};
    const int bin = top - powers.data();
    float below = 0, above = 0;
    for (int side = nearest_side; side <= farthest_side; ++side)
        below += powers[(bin - side) & (Coarse::size - 1)],
            above += powers[(bin + side) % Coarse::size];
    const float beside = std::min((below + above) / 2, 2 * std::min(below, above));
    if (*top * (farthest_side - nearest_side + 1) < least_prominence * beside)
        return {};
    // Exact for a steady tone in a Hann window.
    const float left = std::sqrt(top[-1]), right = std::sqrt(top[1]);
    const float between = 2 * (right - left) / (left + 2 * std::sqrt(*top) + right);
    return Peak{*top, (bin + between - Coarse::size / 2) * Coarse::bin_hz};
}

} // namespace

PitchTrack::PitchTrack(const History& history, Tick from, float hz)
{
    const auto [spectra, count] = history.coarse().between(from, history.now());
    d_first = history.coarse().centre(spectra);
    d_pitches.assign(std::max(count, 1), hz);

    std::vector<float> powers(count), peaks;
    for (int i = 0; i < count; ++i)
        if (const auto peak = peak_near(spectra[i], hz, anchor_reach, 0))
            peaks.push_back(powers[i] = peak->power);
    if (peaks.size() < 3)
        return;
    const float usual = quantile(std::move(peaks), 0.6f);
    int anchor = count - 1;
    while (powers[anchor] < usual / 4)
        --anchor;

    // A gap is shared between the marks on either side of it.
    for (const int direction : {+1, -1}) {
        float pitch = hz;
        for (int i = anchor, last = anchor; 0 <= i && i < count; i += direction) {
            const int reach = i == anchor ? anchor_reach : step_reach;
            const auto peak = peak_near(spectra[i], pitch, reach, faintest * usual);
            const float allowed =
                std::min(usual_step_hz + drift_hz * std::abs(i - last), widest_step_hz);
            if (peak && std::abs(peak->hz - pitch) < allowed &&
                (peak->power < loudest * usual ||
                 std::abs(peak->hz - pitch) < Coarse::bin_hz / 2)) {
                pitch = peak->hz;
                for (int k = i - (i - last) / 2; k != i; k += direction)
                    d_pitches[k] = pitch;
                last = i;
            }
            d_pitches[i] = pitch;
        }
    }
}

float PitchTrack::at(Tick tick) const
{
    return d_pitches[std::clamp<Tick>((tick - d_first + hop / 2) / hop, 0, d_pitches.size() - 1)];
}

} // namespace gr::modemkit::morse
