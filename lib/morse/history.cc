#include "morse/history.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr Tick hop_ticks = History::Coarse::hop / 2;

constexpr int floor_reach = 10;         // bins either side: 160 Hz
constexpr float floor_share = 0.35f;    // of them lie below the floor, so neighbours do not count
constexpr float floor_of_noise = 0.46f; // where that puts it in noise of power 1
constexpr int swell_hops = 7;           // a quarter of a second

// How far steady noise may take the floor of one hop, and that of several, above its mean.
constexpr float crash_margin = 2.2f, swell_margin = 1.45f;

constexpr int plateau_bins = 9;           // 140 Hz
constexpr float plateau_of_noise = 0.53f; // its height in noise of power 1

// A floor far above that of the last second is a crash or a neighbour's key click. It is briefer
// than a hop, and so stronger than it seems.
constexpr int calm_hops = 32;
constexpr float sure_crash = 8, crash_excess = 3, crash_spill = 0.2f;

constexpr float passband_hz = 65; // of the filter ahead of a detector

template <typename T>
void keep_last(std::vector<T>& items, std::size_t count)
{
    items.erase(items.begin(), items.end() - std::min(count, items.size()));
}

// With zeros for those that are outside `items`.
template <typename T>
std::vector<T> slice(const std::vector<T>& items, std::int64_t first, std::size_t count)
{
    std::vector<T> found(count);
    const std::int64_t begin = std::max<std::int64_t>(first, 0),
                       end = std::min<std::int64_t>(first + count, items.size());
    if (begin < end)
        std::copy_n(&items[begin], end - begin, &found[begin - first]);
    return found;
}

} // namespace

void History::push(Complex sample)
{
    d_samples.push_back(without_fault(sample));
    if (++d_count % Coarse::hop == 0)
        take_spectra(&d_samples.back());
}

// The coarse spectra keep the neighbours, since one of them may be the other tone of FSK.
void History::push(const CleanSample& sample)
{
    d_samples.push_back(sample.heard);
    d_mended.push_back(sample.mended);
    d_whitened.push_back(sample.whitened);
    if (++d_count % 2 == 0)
        d_blanking.push_back(sample.noise);
    if (d_count % Coarse::hop == 0)
        take_spectra(&d_whitened.back());
}

MODEMKIT_SIMD void History::take_spectra(const Complex* for_fine)
{
    d_coarse.add(&d_samples.back());
    measure_floor();
    if (d_count % Fine::hop != 0)
        return;
    d_fine.add(for_fine);
    if (const Tick spare = d_samples.size() - 2 * span; spare > 4 * sample_rate) {
        keep_last(d_samples, 2 * span), keep_last(d_mended, 2 * span), keep_last(d_blanking, span);
        d_first += spare;
    }
    keep_last(d_whitened, Fine::size);
}

void History::retune(int steps)
{
    for (std::vector<Complex>* kept : {&d_samples, &d_mended, &d_whitened})
        for (Tick i = 0, count = kept->size(); i < count; ++i) {
            const int turn = steps * (i - count) % Coarse::size;
            (*kept)[i] *= std::polar(1.0f, -2 * float(M_PI) * turn / Coarse::size);
        }
    d_coarse.shift(steps);
    d_fine.shift(steps * Fine::size / Coarse::size);
}

std::vector<Complex> History::samples(std::int64_t first, std::size_t count) const
{
    return slice(d_samples, first - d_first, count);
}

std::vector<Complex> History::clean_samples(std::int64_t first, std::size_t count) const
{
    return slice(is_cleaned() ? d_mended : d_samples, first - d_first, count);
}

void History::measure_floor()
{
    const auto& powers = d_coarse.latest();
    const auto middle = powers.begin() + Coarse::size / 2;
    const float floor =
        quantile_of(row_of<2 * floor_reach + 1>(middle - floor_reach), floor_share) /
        floor_of_noise;
    d_floors.push_back(floor);
    if (d_floors.size() > calm_hops)
        d_floors.pop_front();
    const float calm = 1e-37f + (d_floors.size() == calm_hops
                                     ? quantile_of(row_of<calm_hops>(d_floors.begin()), 0.25f)
                                     : quantile({d_floors.begin(), d_floors.end()}, 0.25f));
    const float crash =
        floor * std::clamp(floor / calm / sure_crash, 1 / crash_margin, crash_excess);
    if (!d_passing.empty())
        d_passing.back() = std::max(d_passing.back(), crash * crash_spill);
    d_passing.push_back(std::max(crash, d_last_crash * crash_spill));
    d_last_crash = crash;
    if (d_passing.size() > 2 * span / Coarse::hop)
        d_passing.pop_front();
    if (d_floors.size() >= swell_hops) {
        float& centre = d_passing[d_passing.size() - 1 - swell_hops / 2];
        const float usual = quantile_of(row_of<swell_hops>(d_floors.end() - swell_hops), 0.5f);
        centre = std::max(centre, std::max(usual, plateau()) / swell_margin);
    }
}

// The highest plateau in the last few spectra that is too wide to be a tone or two: a morphological
// opening. Unlike a median, it finds the noise in a filter that is narrower than the channel.
float History::plateau() const
{
    const auto [spectra, count] = d_coarse.between(now() - swell_hops * Coarse::hop / 2, now());
    std::array<float, 2 * floor_reach + 1> amplitudes{};
    for (int i = 0; i < count; ++i) {
        const float* powers = &spectra[i][Coarse::size / 2 - floor_reach];
        for (std::size_t bin = 0; bin < amplitudes.size(); ++bin)
            amplitudes[bin] += std::sqrt(powers[bin]) / count;
    }
    float highest = 0;
    for (auto first = amplitudes.begin(); first + plateau_bins <= amplitudes.end(); ++first)
        highest = std::max(highest, *std::min_element(first, first + plateau_bins));
    return square(highest) / plateau_of_noise;
}

float History::passing_noise(Tick tick) const
{
    if (d_passing.empty())
        return 0;
    const Tick last = d_passing.size() - 1;
    const Tick age =
        (d_count / Coarse::hop * Coarse::hop - 2 * tick - Coarse::hop / 2) / Coarse::hop;
    return d_passing[last - std::clamp<Tick>(age, 0, last)];
}

std::vector<float> History::passing_noises(Tick from) const
{
    std::vector<float> noises(now() - from);
    for (Tick t = from; t < now();) { // it changes half way through each hop
        const Tick next = std::min(now(), t + hop_ticks - (t + hop_ticks / 2 - 1) % hop_ticks);
        std::fill(&noises[t - from], &noises[t - from] + (next - t), passing_noise(t));
        t = next;
    }
    return noises;
}

// A carrier that the filter passes counts even while it is steady, since a mark has edges too.
MODEMKIT_SIMD std::vector<float> History::splatter(Tick from, float hz) const
{
    if (is_cleaned())
        return slice(d_blanking, from - now() + Tick(d_blanking.size()), now() - from);
    constexpr float hops_a_second = float(tick_rate) / hop_ticks, tone_in_bins = Coarse::size / 2;
    Coarse::Spectrum shares, passed;
    for (int bin = 0; bin < Coarse::size; ++bin) {
        const float away = std::abs((bin - Coarse::size / 2) * Coarse::bin_hz - hz);
        shares[bin] =
            away < own_hz ? 0 : tick_rate * hops_a_second / tone_in_bins * click_spectrum(away);
        passed[bin] = 1 / (1 + square(square(square(away / passband_hz))));
    }
    std::vector<float> powers(now() - from);
    auto [spectrum, count] = d_coarse.between(from - hop_ticks, now());
    Coarse::Spectrum before{}, middle{};
    for (int i = 0; i < count; ++i, ++spectrum) {
        const float* after = spectrum->data();
        float power = 0;
#pragma omp simd reduction(+ : power)
        for (int bin = 0; bin < Coarse::size; ++bin) {
            const float amplitude = std::sqrt(after[bin]);
            power +=
                shares[bin] * (square(amplitude - before[bin]) + passed[bin] * square(middle[bin]));
            before[bin] = middle[bin], middle[bin] = amplitude;
        }
        const Tick start = d_coarse.centre(spectrum) - 3 * hop_ticks / 2 - from;
        const Tick stop = i + 1 < count ? start + hop_ticks : now() - from;
        for (Tick t = std::max<Tick>(start, 0); i >= 2 && t < stop; ++t)
            powers[t] = power;
    }
    return powers;
}

float History::calm_noise(Tick from) const
{
    std::vector<float> floors;
    for (Tick t = from; t < now(); t += ticks(0.1))
        floors.push_back(passing_noise(t));
    return quantile(std::move(floors), 0.25f);
}

std::optional<Tick> History::find_blast(Tick from) const
{
    constexpr Tick calm = ticks(5), ringing = ticks(0.3);
    constexpr float vastly = 1e4;
    if (now() - from <= calm)
        return {};
    const std::vector<Complex> heard = samples(2 * from, 2 * (now() - from) + 1);
    const auto power = [&](Tick t) { return std::norm(heard[2 * (t - from)]); };
    float loudest = 0;
    for (Tick t = now() - ringing; t > from; --t) {
        loudest = std::max(loudest, power(t + ringing));
        if (t < now() - calm && loudest > 0 && power(t) > vastly * loudest)
            return t + ringing;
    }
    return {};
}

} // namespace gr::modemkit::morse
