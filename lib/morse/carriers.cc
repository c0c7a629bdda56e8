#include "morse/carriers.h"

#include "common/fft.h"

#include <numeric>
#include <optional>

namespace gr::modemkit::morse
{

using namespace rows;

namespace
{

constexpr int most_tries = 6;
constexpr float limit = 4; // times the power around it, to which a click is cut down

constexpr int bins = 128;
constexpr int peak_reach = 2;   // bins: 8 Hz, over which a keyed line is spread
constexpr float least_peak = 6; // times the floor
constexpr float floor_share = 0.3f, floor_of_noise = 0.67f; // of the bins; where that puts it

constexpr float faintest_mark = 0.15f;  // of the strongest's amplitude; the next try has the others
constexpr float least_explained = 0.7f; // of the power near a mark's pitch, or it is another's

// In samples.
constexpr int shortest_mark = 8;                    // a dit at 75 WPM
constexpr int longest_piece = 80, longest_lag = 24; // in which the gain holds; and the phase
constexpr int near_by = 10;   // of an edge, where its mark is at full strength
constexpr float guard = 1.5f; // of an edge, that a fit leaves out
constexpr float edge = 3.5f;  // as the channel's filter leaves it

// Of the samples, so that no click or crash outweighs the marks.
struct Limited {
    explicit Limited(const Samples& heard)
    {
        // A morphological opening takes out what is briefer than a dit.
        const Levels powers = row_from([&](int n) { return std::norm(heard[n]); });
        const Levels lasting =
            sliding<shortest_mark / 2>(sliding<shortest_mark / 2>(powers, smaller), larger);
        const float usual = level_of(powers, 0.5f) + 1e-12f;
        weights = row_from([&](int n) {
            return smaller(1, limit * larger(lasting[n], usual) / (powers[n] + 1e-20f));
        });
        samples = row_from([&](int n) { return heard[n] * weights[n]; });
    }

    Levels weights;
    Samples samples; // times their weights
};

using Spectrum = std::array<float, bins>;

// By Welch's method, with a frame in each lane. White noise gives the power of a sample.
Spectrum spectrum_of(const Samples& samples)
{
    static const Fft<bins> fft;
    static const auto window = hann<bins>(1 / std::sqrt(0.375 * bins * simd::width));
    constexpr int hop = (size - bins) / (simd::width - 1);
    std::array<simd::Complexes<simd::width>, bins> frames;
    for (int i = 0; i < bins; ++i)
        for (int frame = 0; frame < simd::width; ++frame)
            frames[i].set(frame, samples[frame * hop + i] * window[i]);
    fft(frames);
    Spectrum powers;
    for (int i = 0; i < bins; ++i)
        powers[i] = sum(norm(frames[fft.place(i - bins / 2)]));
    return powers;
}

struct Peak {
    int bin;
    float hz, noise;
};

std::optional<Peak> highest_peak(const Spectrum& powers, const std::array<bool, bins>& is_barren)
{
    Spectrum heights{};
    for (int i = peak_reach; i < bins - peak_reach; ++i)
        for (int k = -peak_reach; k <= peak_reach; ++k)
            heights[i] += powers[i + k] * (peak_reach + 1 - std::abs(k)) / square(peak_reach + 1);
    int best = 0;
    for (int i = peak_reach + 1; i < bins - peak_reach - 1; ++i)
        if (!is_barren[i] && heights[i] > std::max({heights[best], heights[i - 1], heights[i + 1]}))
            best = i;

    std::array<float, bins / 6> middle;
    for (std::size_t i = 0; i < middle.size(); ++i)
        middle[i] = powers[bins / 4 + 2 + 3 * i];
    const float floor = quantile_of(middle, floor_share);
    if (!(heights[best] > least_peak * floor))
        return {};
    const float left = heights[best - 1], right = heights[best + 1];
    const float between = (right - left) / (2 * (2 * heights[best] - left - right));
    return Peak{best, (best + between - bins / 2) * sample_rate / bins, floor / floor_of_noise};
}

Samples oscillator(float hz)
{
    constexpr int run = 16; // each is turned from the one so far back, so that none need wait
    const Complex turn = std::polar(1.0f, 2 * float(M_PI) * hz / sample_rate);
    Samples phasors;
    phasors[0] = 1;
    for (int n = 1; n <= run; ++n)
        phasors[n] = phasors[n - 1] * turn;
    const Complex leap = phasors[run];
    for (int n = run; n < size; ++n)
        phasors[n] = phasors[n - run] * leap;
    return phasors;
}

// Between its edges' half-way points.
struct Span {
    float start, end;

    // The samples that are clear of both edges.
    int first() const { return std::ceil(start + guard); }
    int count() const { return int(std::floor(end - guard)) + 1 - first(); }
};

// The samples, with one carrier moved to 0 Hz.
class Tuned
{
public:
    Tuned(const Limited& limited, float hz)
        : d_weights(limited.weights), d_phasors(oscillator(hz)),
          d_samples(row_from([&](int n) { return limited.samples[n] * std::conj(d_phasors[n]); }))
    {
        constexpr float least_weight = 0.024f;
        const Samples sums = smoothed<3, 1>(d_samples);
        const Levels weights = smoothed<3, 1>(d_weights);
        d_powers =
            row_from([&](int n) { return std::norm(sums[n]) / square(weights[n] + least_weight); });
    }

    // Wherever the envelope is above half of what it reaches near by.
    std::vector<Span> find_marks(float noise) const
    {
        const Levels envelope = row_from([&](int n) { return std::sqrt(d_powers[n]); });
        const Levels tops = sliding<near_by>(envelope, larger);
        const float least =
            std::max(std::sqrt(noise), faintest_mark * *std::max_element(&tops[0], &tops[size]));
        const Levels excess =
            row_from([&](int n) { return envelope[n] - larger(tops[n], least) / 2; });
        const auto crossing = [&](int n) { return n - excess[n] / (excess[n] - excess[n - 1]); };
        std::vector<Span> marks;
        for (int n = 0; n < size; ++n) {
            const int first = n;
            while (excess[n] > 0)
                ++n;
            if (n - first >= shortest_mark && tops[(first + n) / 2] > least)
                marks.push_back({crossing(first), crossing(n)});
        }
        return marks;
    }

    // From how the phase turns within marks, since it may jump between them.
    float mistuning_hz(const std::vector<Span>& marks) const
    {
        float turn = 0, samples = 1e-20f;
        for (const Span& mark : marks) {
            const int first = mark.first(), lag = std::min(mark.count() / 2, longest_lag);
            const Complex product = total(first + lag, lag) * std::conj(total(first, lag));
            const float weight = std::sqrt(std::norm(product));
            turn += weight * std::arg(product), samples += weight * lag;
        }
        return turn / samples * sample_rate / (2 * float(M_PI));
    }

    // Adds a mark to `carrier`. Returns whether any of it was a steady tone at this pitch.
    bool rebuild(Span mark, Samples& carrier) const
    {
        const int pieces = mark.count() / longest_piece + 1;
        bool is_found = false;
        for (int piece = 0; piece < pieces; ++piece) {
            const int from = mark.first() + mark.count() * piece / pieces;
            const int to = mark.first() + mark.count() * (piece + 1) / pieces;
            float weight = 1e-9f, energy = 0;
            for (int n = from; n < to; ++n)
                weight += d_weights[n], energy += d_weights[n] * d_powers[n];
            const Complex gain = total(from, to - from) / weight;
            if (weight * std::norm(gain) < least_explained * energy)
                continue;
            const int first = piece > 0 ? from : std::max<int>(0, mark.start - edge / 2);
            const int end = piece + 1 < pieces ? to : std::min<int>(size, mark.end + edge);
            for (int n = first; n < end; ++n) {
                const float inside = std::min(n - mark.start, mark.end - n);
                carrier[n] += std::clamp(0.5f + inside / edge, 0.0f, 1.0f) * gain * d_phasors[n];
            }
            is_found = true;
        }
        return is_found;
    }

private:
    Complex total(int first, int count) const
    {
        return std::accumulate(&d_samples[first], &d_samples[first + count], Complex{});
    }

    const Levels& d_weights;
    const Samples d_phasors, d_samples;
    Levels d_powers; // within about 30 Hz
};

} // namespace

MODEMKIT_SIMD Samples subtract_carriers(Samples& samples, float lowest_hz, float highest_hz)
{
    Samples wanted;
    std::array<bool, bins> is_barren{}; // it has a peak, but no marks
    for (int tries = 0; tries < most_tries; ++tries) {
        const Limited limited(samples);
        const auto peak = highest_peak(spectrum_of(limited.samples), is_barren);
        if (!peak)
            break;
        const Tuned roughly(limited, peak->hz);
        const std::vector<Span> marks = roughly.find_marks(peak->noise);
        const float hz = peak->hz + roughly.mistuning_hz(marks);
        const Tuned tuned(limited, hz);
        Samples carrier;
        bool is_found = false;
        for (const Span& mark : marks)
            is_found |= tuned.rebuild(mark, carrier);
        if (!is_found)
            std::fill_n(&is_barren[peak->bin - peak_reach], 2 * peak_reach + 1, true);
        const float kept = lowest_hz < hz && hz < highest_hz;
        for (int n = 0; n < size; ++n)
            samples[n] -= carrier[n], wanted[n] += kept * carrier[n];
    }
    return wanted;
}

} // namespace gr::modemkit::morse
