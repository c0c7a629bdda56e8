#include "morse/lines.h"

#include "common/simd.h"

#include <numeric>

namespace gr::modemkit::morse
{

namespace
{

using Coarse = History::Coarse;
using Spectrum = History::Fine::Spectrum;
constexpr int size = std::tuple_size_v<Spectrum>;

constexpr float floor_share = 0.35f; // of the bins lie below the floor, so neighbours do not count
constexpr int nearest_side = 7, farthest_side = 17; // bins from a line: 27 to 66 Hz
constexpr float steady_share = 0.97f;               // of a steady tone is discounted
constexpr float least_prominence = 3.2f;            // over the root of the number of spectra

constexpr int hump_reach = 3;          // coarse bins either side
constexpr int least_hump_spectra = 16; // in which it is on: half a second
constexpr float least_hump_contrast = 6;
constexpr float most_peak_share = 0.25f; // of its power in one bin; a tone has over a half

// Neighbours. Their key clicks have a power of so many edges a second, at a duty of a half.
constexpr float edges_a_second = 20, click_guard_hz = 4;
constexpr float quiet_share = 0.15f, above_quiet = 3; // a spectrum with more of them is masked
constexpr float clear_of_mask = 20;                   // unless a peak stands so far above them
constexpr int close_bins = 6;                         // and is not the sideband of one so close
constexpr float strong_line = 8;                      // times the noise

int bin_of(float hz)
{
    const int bin = std::lround(hz / History::Fine::bin_hz) + size / 2;
    return std::clamp(bin, farthest_side, size - 1 - farthest_side);
}

// The share of each bin's power that its key clicks put between two frequencies.
Spectrum click_shares(float lowest_hz, float highest_hz)
{
    constexpr float duty = 0.5f, tone_in_bins = size / 2;
    Spectrum shares{};
    for (int bin = 0; bin < size; ++bin) {
        const float hz = (bin - size / 2) * History::Fine::bin_hz;
        if (hz < lowest_hz - click_guard_hz || hz > highest_hz + click_guard_hz)
            shares[bin] = edges_a_second * tick_rate / (duty * tone_in_bins) *
                          click_spectrum(hz - (lowest_hz + highest_hz) / 2);
    }
    return shares;
}

struct Average {
    Spectrum power{}, amplitude{};
    float spread = 0; // that it has in noise, as a share of the power
    std::optional<Tick> onset;
};

// A spectrum with a crash in it counts for no more than the others, and one that a neighbour masks
// between the two frequencies counts for less.
Average average(const History::Fine& spectrogram, History::Fine::Stretch stretch, float lowest_hz,
                float highest_hz)
{
    const auto [spectra, count] = stretch;
    const Spectrum shares = click_shares(lowest_hz, highest_hz);
    std::vector<float> floors(count), masks(count);
    for (int i = 0; i < count; ++i) {
        const Spectrum& spectrum = spectra[i];
        std::array<float, size / 6 + 1> some;
        for (std::size_t k = 0; k < some.size(); ++k)
            some[k] = spectrum[size / 4 + 3 * k];
        float mask = floors[i] = quantile_of(some, floor_share);
#pragma omp simd reduction(+ : mask)
        for (int bin = 0; bin < size; ++bin)
            mask += shares[bin] * spectrum[bin];
        masks[i] = mask;
    }
    const float strongest = *std::max_element(floors.begin(), floors.end());
    const float usual = 1.5f * std::max(quantile(floors, 0.5f), 1e-3f * strongest);
    const float quiet = above_quiet * quantile(masks, quiet_share) + 1e-6f * strongest + 1e-37f;

    Average mean;
    float total = 0, squares = 0;
    for (int i = 0; i < count; ++i) {
        const Spectrum& spectrum = spectra[i];
        const float *low = &spectrum[bin_of(lowest_hz)], *high = &spectrum[bin_of(highest_hz) + 1];
        const float peak = *std::max_element(low, high);
        const bool is_heard = peak > clear_of_mask * masks[i] &&
                              2 * peak > *std::max_element(low - close_bins, high + close_bins);
        if (is_heard && !mean.onset)
            mean.onset = spectrogram.centre(spectra + i);
        const float weight = is_heard || masks[i] < quiet ? 1 : square(quiet / masks[i]);
        const float gain = floors[i] > usual ? usual / floors[i] : 1;
        for (int bin = 0; bin < size; ++bin) {
            mean.power[bin] += weight * gain * spectrum[bin];
            mean.amplitude[bin] += weight * std::sqrt(gain * spectrum[bin]);
        }
        total += weight, squares += square(weight);
    }
    for (int bin = 0; bin < size; ++bin)
        mean.power[bin] /= total, mean.amplitude[bin] /= total;
    mean.spread = std::sqrt(squares) / total;
    return mean;
}

} // namespace

MODEMKIT_SIMD std::optional<Line> find_line(const History& history, Tick from, Tick to,
                                            float lowest_hz, float highest_hz)
{
    const auto stretch = history.fine().between(from, to);
    if (stretch.count < 2)
        return {};
    const Average found = average(history.fine(), stretch, lowest_hz, highest_hz);
    const Spectrum &mean = found.power, &amplitude = found.amplitude;
    const auto height = [&](int bin) {
        return (mean[bin - 1] + 2 * mean[bin] + mean[bin + 1]) / 4;
    };
    const auto sides = [&](int bin) {
        const auto peak = mean.begin() + bin;
        constexpr int width = farthest_side - nearest_side + 1;
        return std::minmax({quantile_of(row_of<width>(peak - farthest_side), 0.4f),
                            quantile_of(row_of<width>(peak + nearest_side), 0.4f)});
    };
    const auto keying = [&](int bin) { return mean[bin] - steady_share * square(amplitude[bin]); };
    const float prominence = 1.15f + least_prominence * found.spread;
    int best = 0;
    for (int bin = bin_of(lowest_hz); bin <= bin_of(highest_hz); ++bin)
        if (height(bin) > std::max(height(bin - 1), height(bin + 1)) &&
            (!best || keying(bin) > keying(best)) && height(bin) > prominence * sides(bin).second)
            best = bin;
    if (!best)
        return {};

    const auto [quieter, louder] = sides(best);
    const float beside = std::min((quieter + louder) / 2, 4 * quieter);
    const float left = height(best - 1), right = height(best + 1);
    const float between = (right - left) / (2 * (2 * height(best) - left - right));
    return Line{(best + between - size / 2) * History::Fine::bin_hz, beside,
                height(best) > strong_line * beside ? found.onset.value_or(from) : from};
}

float noise_beside(const History& history, Tick from, float hz)
{
    constexpr float share = 0.2f, sigmas = 0.84f; // of the bins, and how far below the mean that is
    const auto [spectra, count] = history.fine().between(from, history.now());
    const int middle = std::lround(hz / History::Fine::bin_hz) + size / 2;
    std::vector<float> means;
    for (int side = nearest_side - 2; side <= farthest_side; ++side)
        for (const int bin : {middle - side, middle + side}) {
            float total = 0;
            for (int i = 0; i < count; ++i)
                total += spectra[i][bin & (size - 1)];
            means.push_back(total / count);
        }
    return count < 2 ? 0 : quantile(std::move(means), share) / (1 - sigmas / std::sqrt(count));
}

bool stands_alone(const History& history, Tick from, float hz)
{
    constexpr float wide_hz = 130, trace = 0.05f, above_noise = 3;
    const Coarse::Spectrum total = history.coarse().total(from, history.now());
    float own = 0, other = 0;
    for (int bin = 0; bin < Coarse::size; ++bin) {
        const float away = std::abs((bin - Coarse::size / 2) * Coarse::bin_hz - hz);
        if (away < own_hz)
            own = std::max(own, total[bin]);
        else if (away < wide_hz)
            other = std::max(other, total[bin]);
    }
    return other < std::max(trace * own, above_noise * quantile_of(total, floor_share));
}

std::optional<float> find_hump(const History& history, Tick from, float lowest_hz, float highest_hz)
{
    const auto [spectra, count] = history.coarse().between(from, history.now());
    std::vector<float> floors;
    for (int i = 0; i < count; ++i) {
        const float* middle = &spectra[i][Coarse::size / 2];
        floors.push_back(std::accumulate(middle - hump_reach, middle + hump_reach + 1, 0.0f));
    }
    const float loud = quantile(floors, std::max(0.5f, 1 - float(least_hump_spectra) / count));
    if (count < 2 * least_hump_spectra || !(loud > least_hump_contrast * quantile(floors, 0.15f)))
        return {};
    const Coarse::Spectrum mean = history.coarse().total(from, history.now());
    float total = 0, moment = 0;
    for (int bin = 0; bin < Coarse::size; ++bin)
        total += mean[bin], moment += mean[bin] * (bin - Coarse::size / 2) * Coarse::bin_hz;
    const float hz = moment / total;
    const bool is_wide = *std::max_element(mean.begin(), mean.end()) < most_peak_share * total;
    return is_wide && lowest_hz < hz && hz < highest_hz ? std::optional(hz) : std::nullopt;
}

} // namespace gr::modemkit::morse
