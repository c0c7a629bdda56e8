#include "rtty/finder.h"

#include "common/fft.h"

#include <algorithm>

namespace gr::modemkit::rtty
{
namespace
{

constexpr double bin_hz = 15.625;
constexpr double window_seconds = 0.024; // about a bit
constexpr int change_frames = 3;         // a change over 24 ms shows the keying, and not the fading
constexpr int least_shift = 4, shifts = 58; // bins. A peak between the ends is at 78 to 938 Hz
constexpr float short_weight = 1 / 3.f, long_weight = 1 / 24.f;
constexpr float block_deviation = 0.245f; // of one block's correlation, measured on white noise
constexpr float greatest_tilt = 100;      // between the tones' powers; key clicks are weaker still
constexpr double tone_width_hz = 60;      // pairs with tones this close are one signal

bool share_a_tone(const TonePair& a, const TonePair& b)
{
    for (double ours : {a.low, a.high})
        for (double theirs : {b.low, b.high})
            if (std::abs(ours - theirs) < tone_width_hz)
                return true;
    return false;
}

} // namespace

Finder::Finder(int rate, double lowest_hz, double highest_hz)
    : d_rate(rate), d_first_bin(std::lround(lowest_hz / bin_hz)),
      d_bins(std::lround(highest_hz / bin_hz) - d_first_bin + 1),
      d_window(std::lround(window_seconds * rate)), d_envelopes(d_bins),
      d_averages{Average{short_weight, {}, {}}, Average{long_weight, {}, {}}}
{
    // Scaled so that a bin's power is that of the noise in 1 Hz.
    const int length = d_window.size();
    for (int i = 0; i < length; ++i)
        d_window[i] = std::sin(M_PI * (i + 0.5) / length) * std::sqrt(2.0 / length / rate);
    forget();
}

void Finder::forget()
{
    for (Average& average : d_averages) {
        average.correlation.assign(d_bins * shifts, 0);
        average.change.assign(d_bins, 0);
        average.squared_weights = 0;
    }
}

template <int Size>
MODEMKIT_INLINE void Finder::measure_envelopes(const History& history)
{
    static const Fft<Size> fft;
    const int length = d_window.size(), hop = std::lround(block_seconds * d_rate / frames);
    std::vector<Complex> samples((frames - 1) * hop + length);
    history.read(history.end() - samples.size(), samples.size(), samples.data());
    for (auto& envelope : d_envelopes)
        std::copy_n(envelope.begin() + frames, frames, envelope.begin());

    for (int first = 0; first < frames; first += simd::width) {
        std::array<simd::Complexes<simd::width>, Size> spectra{};
        for (int i = 0; i < length; ++i)
            for (int frame = 0; frame < simd::width; ++frame)
                spectra[i].set(frame, samples[(first + frame) * hop + i] * d_window[i]);
        fft(spectra);
        for (int bin = 0; bin < d_bins; ++bin)
            sqrt(norm(spectra[fft.place(d_first_bin + bin)]))
                .store(&d_envelopes[bin][frames + first]);
    }
}

// Each block's coefficient counts the same, so that a crash of static does not linger.
MODEMKIT_INLINE void Finder::correlate()
{
    std::vector<Series> changes(d_bins);
    for (int bin = 0; bin < d_bins; ++bin) {
        const float* envelope = &d_envelopes[bin][frames];
        const Series change = Series::load(envelope) - Series::load(envelope - change_frames);
        const float power = sum(change * change) + least_power;
        changes[bin] = change * (1 / std::sqrt(power));
        for (Average& average : d_averages)
            average.change[bin] += average.weight * (power - average.change[bin]);
    }
    for (int bin = 0; bin < d_bins; ++bin)
        for (int shift = 0; shift < std::min(shifts, d_bins - bin - least_shift); ++shift) {
            const float opposed = -sum(changes[bin] * changes[bin + least_shift + shift]);
            for (Average& average : d_averages) {
                float& mean = average.correlation[bin * shifts + shift];
                mean += average.weight * (opposed - mean);
            }
        }
    for (Average& average : d_averages) {
        const float kept = 1 - average.weight;
        average.squared_weights =
            kept * kept * average.squared_weights + average.weight * average.weight;
    }
}

MODEMKIT_SIMD void Finder::add_block(const History& history)
{
    if (d_rate == high_rate)
        measure_envelopes<int(high_rate / bin_hz)>(history);
    else
        measure_envelopes<int(low_rate / bin_hz)>(history);
    correlate();
}

// At any time one of the two tones is off.
float Finder::noise_between(int low_bin, int high_bin) const
{
    float total = 0;
    for (int frame = 0; frame < 2 * frames; ++frame)
        total += std::pow(std::min(d_envelopes[low_bin][frame], d_envelopes[high_bin][frame]), 2.f);
    return total / (2 * frames) + least_power;
}

void Finder::collect(const Average& average, float least, std::vector<TonePair>& found) const
{
    const float deviation = block_deviation * std::sqrt(average.squared_weights);
    const auto strength = [&](int low, int high) {
        const int shift = high - low - least_shift;
        if (low < 0 || high >= d_bins || shift < 0 || shift >= shifts)
            return NAN;
        return average.correlation[low * shifts + shift] * std::sqrt(average.change[low]) *
               std::sqrt(average.change[high]);
    };
    // The top of a parabola through three strengths, or nothing if the middle one is no peak.
    const auto top = [](float before, float middle, float after) {
        return middle >= before && middle > after
                   ? (after - before) / (2 * (2 * middle - before - after))
                   : NAN;
    };

    for (std::size_t place = 0; place < average.correlation.size(); ++place) {
        if (average.correlation[place] <= least * deviation)
            continue;
        const int low = place / shifts, high = low + least_shift + place % shifts;
        const auto [weaker, stronger] = std::minmax(average.change[low], average.change[high]);
        if (stronger > greatest_tilt * weaker)
            continue;
        const float here = strength(low, high);
        const float low_top = top(strength(low - 1, high), here, strength(low + 1, high));
        const float high_top = top(strength(low, high - 1), here, strength(low, high + 1));
        if (!std::isnan(low_top + high_top))
            found.push_back({(d_first_bin + low + low_top) * bin_hz,
                             (d_first_bin + high + high_top) * bin_hz, here,
                             noise_between(low, high), &average == &d_averages.front()});
    }
}

std::vector<TonePair> Finder::pairs(float least_significance) const
{
    std::vector<TonePair> found, distinct;
    for (const Average& average : d_averages)
        collect(average, least_significance, found);
    std::stable_sort(found.begin(), found.end(),
                     [](const TonePair& a, const TonePair& b) { return a.strength > b.strength; });
    for (const TonePair& pair : found) {
        const auto is_same = [&](const TonePair& each) { return share_a_tone(pair, each); };
        if (std::none_of(distinct.begin(), distinct.end(), is_same))
            distinct.push_back(pair);
    }
    return distinct;
}

} // namespace gr::modemkit::rtty
