#include "morse/coupling.h"

#include <numeric>

namespace gr::modemkit::morse
{

namespace
{

using Coarse = History::Coarse;

constexpr int block = 10; // spectra, about their own mean: fading and a change of turn are slower
constexpr int fewest_blocks = 4;
constexpr float tone_in_bins = Coarse::size / 2;         // a tone's power, as all its bins add up
constexpr int own_bins = 1, near_bins = 4, far_bins = 9; // from the tone

// Slopes, as shares of the tone's power. A receiver's AGC lifts a whole band's noise a little.
constexpr float least_opposed_tone = 0.2f, least_opposed_band = 0.45f, least_in_step = 0.4f;
constexpr float least_parent = 10;   // of the tone whose sideband it is
constexpr float parent_share = 0.8f; // of that one's power, that the marks explain
constexpr float faint_sigmas = 2.3f, sure_sigmas = 3.5f;

// The share of a spectrum's window in which the key is down.
float key_share(const Marks& marks, Tick centre)
{
    constexpr Tick reach = Coarse::hop / 3; // where the squared window is not small
    Tick down = 0;
    auto mark = std::partition_point(marks.begin(), marks.end(),
                                     [&](const Mark& each) { return each.end <= centre - reach; });
    for (; mark != marks.end() && mark->start < centre + reach; ++mark)
        down += std::min(mark->end, centre + reach) - std::max(mark->start, centre - reach);
    return down / (2.0f * reach);
}

} // namespace

MODEMKIT_SIMD Coupling measure_coupling(const History& history, Tick from, const Signal& signal,
                                        const Marks& marks)
{
    // For each block: the variance of the key, and its covariance with each bin.
    const auto [spectra, count] = history.coarse().between(from, history.now());
    std::vector<float> variances;
    std::vector<Coarse::Spectrum> covariances;
    Coarse::Spectrum totals{};
    float down = 0;
    for (int first = count - block; first >= 0; first -= block) {
        std::array<float, block> keys;
        for (int i = 0; i < block; ++i)
            keys[i] = key_share(marks, history.coarse().centre(spectra + first + i));
        const float mean = std::accumulate(keys.begin(), keys.end(), 0.0f) / block;
        if (mean == 0)
            continue;
        float& variance = variances.emplace_back();
        Coarse::Spectrum& covariance = covariances.emplace_back();
        for (int i = 0; i < block; ++i) {
            const Coarse::Spectrum& powers = spectra[first + i];
            const float key = keys[i] - mean, weight = key / (tone_in_bins * signal.power + 1e-36f);
            variance += square(key), down += keys[i];
            for (int bin = 0; bin < Coarse::size; ++bin)
                covariance[bin] += weight * powers[bin], totals[bin] += powers[bin];
        }
    }
    Coupling coupling;
    const float variance = std::accumulate(variances.begin(), variances.end(), 0.0f);
    if (variances.size() < fewest_blocks || variance < 1)
        return coupling;

    // The slope's error comes from how the blocks disagree, since a neighbour is not white noise.
    const int tone = std::lround(signal.hz / Coarse::bin_hz) + Coarse::size / 2;
    std::vector<float> sums(variances.size());
    const auto test = [&](int lowest, int highest, float least_opposed) {
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] = 0;
            for (int bin = std::max(lowest, 0); bin <= std::min(highest, Coarse::size - 1); ++bin)
                sums[i] += std::abs(bin - tone) > own_bins ? covariances[i][bin] : 0;
        }
        const float slope = std::accumulate(sums.begin(), sums.end(), 0.0f) / variance;
        float squares = 1e-9f;
        for (std::size_t i = 0; i < sums.size(); ++i)
            squares += square(sums[i] - slope * variances[i]);
        const float sigmas =
            std::abs(slope) * variance / std::sqrt(squares) * (1 - 2.0f / sums.size());
        const float sureness =
            std::clamp((sigmas - faint_sigmas) / (sure_sigmas - faint_sigmas), 0.0f, 1.0f);
        if (slope < -least_opposed)
            coupling.opposed = std::max(coupling.opposed, sureness);
        if (slope > least_in_step)
            coupling.in_step = std::max(coupling.in_step, sureness);
        return slope;
    };
    for (int bin = 1; bin < Coarse::size - 1; ++bin) {
        const float slope = test(bin - 1, bin + 1, least_opposed_tone);
        const float explained = slope * down * tone_in_bins * signal.power;
        const float total = totals[bin - 1] + totals[bin] + totals[bin + 1];
        coupling.is_sideband |= slope > least_parent && explained > parent_share * total;
    }
    for (const int reach : {near_bins, far_bins, Coarse::size})
        test(tone - reach, tone + reach, least_opposed_band);
    return coupling;
}

} // namespace gr::modemkit::morse
