#include "morse/lines.h"

#include "common/simd.h"

#include <numeric>

namespace gr::modemkit::morse
{

namespace
{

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

} // namespace

MODEMKIT_SIMD std::optional<Line> find_line(const History& history, Tick from, Tick to,
                                            float lowest_hz, float highest_hz)
{
    const auto [first, count] = history.fine().between(from, to);
    if (count < 2)
        return {};

    // A spectrum with a crash in it counts for no more than the others.
    std::vector<float> floors;
    for (auto spectrum = first; spectrum != first + count; ++spectrum) {
        std::vector<float> some;
        for (int bin = size / 4; bin < 3 * size / 4; bin += 3)
            some.push_back((*spectrum)[bin]);
        floors.push_back(quantile(std::move(some), floor_share));
    }
    const float strongest = *std::max_element(floors.begin(), floors.end());
    const float usual = 1.5f * std::max(quantile(floors, 0.5f), 1e-3f * strongest);
    Spectrum mean{}, amplitude{};
    for (int i = 0; i < count; ++i) {
        const float weight = floors[i] > usual ? usual / floors[i] : 1;
        const Spectrum& spectrum = first[i];
        for (int bin = 0; bin < size; ++bin) {
            mean[bin] += weight * spectrum[bin] / count;
            amplitude[bin] += std::sqrt(weight * spectrum[bin]) / count;
        }
    }

    constexpr float bin_hz = float(sample_rate) / size;
    const auto bin_of = [](float hz) {
        const int bin = std::lround(hz / bin_hz) + size / 2;
        return std::clamp(bin, farthest_side, size - 1 - farthest_side);
    };
    const auto height = [&](int bin) {
        return (mean[bin - 1] + 2 * mean[bin] + mean[bin + 1]) / 4;
    };
    const auto sides = [&](int bin) {
        const auto peak = mean.begin() + bin;
        return std::minmax({quantile({peak - farthest_side, peak - nearest_side + 1}, 0.4f),
                            quantile({peak + nearest_side, peak + farthest_side + 1}, 0.4f)});
    };
    const auto keying = [&](int bin) { return mean[bin] - steady_share * square(amplitude[bin]); };
    const float prominence = 1.15f + least_prominence / std::sqrt(count);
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
    return Line{(best + between - size / 2) * bin_hz, beside};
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

std::optional<float> find_hump(const History& history, Tick from, float lowest_hz, float highest_hz)
{
    using Coarse = History::Coarse;
    const auto [spectra, count] = history.coarse().between(from, history.now());
    std::vector<float> floors;
    Coarse::Spectrum mean{};
    for (int i = 0; i < count; ++i) {
        const float* middle = &spectra[i][Coarse::size / 2];
        floors.push_back(std::accumulate(middle - hump_reach, middle + hump_reach + 1, 0.0f));
        for (int bin = 0; bin < Coarse::size; ++bin)
            mean[bin] += spectra[i][bin];
    }
    const float loud = quantile(floors, std::max(0.5f, 1 - float(least_hump_spectra) / count));
    if (count < 2 * least_hump_spectra || !(loud > least_hump_contrast * quantile(floors, 0.15f)))
        return {};
    float total = 0, moment = 0;
    for (int bin = 0; bin < Coarse::size; ++bin)
        total += mean[bin], moment += mean[bin] * (bin - Coarse::size / 2) * Coarse::bin_hz;
    const float hz = moment / total;
    const bool is_wide = *std::max_element(mean.begin(), mean.end()) < most_peak_share * total;
    return is_wide && lowest_hz < hz && hz < highest_hz ? std::optional(hz) : std::nullopt;
}

} // namespace gr::modemkit::morse
