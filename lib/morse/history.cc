#include "morse/history.h"

#include "common/fft.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr float largest_power = 1e26f;  // beyond it, sums of powers would overflow
constexpr int floor_reach = 10;         // bins either side: 160 Hz
constexpr float floor_share = 0.35f;    // of them lie below the floor, so neighbours do not count
constexpr float floor_of_noise = 0.46f; // where that puts it in noise of power 1
constexpr int swell_hops = 7;           // a quarter of a second

// How far steady noise may take the floor of one hop, and that of several, above its mean.
constexpr float crash_margin = 2.2f, swell_margin = 1.45f;

// A floor far above that of the last second is a crash or a neighbour's key click. It is briefer
// than a hop, and so stronger than it seems.
constexpr int calm_hops = 32;
constexpr float sure_crash = 8, crash_excess = 3, crash_spill = 0.2f;

constexpr int nearest_side = 7, farthest_side = 17; // bins from a line: 27 to 66 Hz
constexpr float steady_share = 0.97f;               // of a steady tone is discounted
constexpr float least_prominence = 3.2f;            // over the root of the number of spectra

} // namespace

void History::push(Complex sample)
{
    d_samples.push_back(std::norm(sample) < largest_power ? sample : Complex{});
    if (++d_count % short_hop == 0)
        measure_floor();
    if (d_count % long_hop != 0)
        return;
    d_spectra.push_back(latest_spectrum<long_size>());
    if (d_spectra.size() > 2 * span / long_hop)
        d_spectra.pop_front();
    if (const Tick spare = d_samples.size() - 2 * span; spare > 4 * sample_rate) {
        d_samples.erase(d_samples.begin(), d_samples.begin() + spare);
        d_first += spare;
    }
}

// Scaled so that white noise gives the power of a tick.
template <int Size>
std::array<float, Size> History::latest_spectrum() const
{
    static const Fft<Size> fft;
    static const auto window = [] {
        std::array<float, Size> hann;
        for (int i = 0; i < Size; ++i)
            hann[i] = square(std::sin(M_PI * (i + 0.5) / Size)) / std::sqrt(0.75 * Size);
        return hann;
    }();
    std::array<Complex, Size> bins;
    for (int i = 0; i < Size; ++i)
        bins[i] = sample(d_count - Size + i) * window[i];
    fft(bins);
    std::array<float, Size> powers;
    for (int i = 0; i < Size; ++i)
        powers[i] = std::norm(bins[fft.place(i - Size / 2)]);
    return powers;
}

void History::measure_floor()
{
    const auto powers = latest_spectrum<short_size>();
    const auto middle = powers.begin() + short_size / 2;
    const float floor =
        quantile({middle - floor_reach, middle + floor_reach + 1}, floor_share) / floor_of_noise;
    d_floors.push_back(floor);
    if (d_floors.size() > calm_hops)
        d_floors.pop_front();
    const float calm = quantile({d_floors.begin(), d_floors.end()}, 0.25f) + 1e-37f;
    const float crash =
        floor * std::clamp(floor / calm / sure_crash, 1 / crash_margin, crash_excess);
    if (!d_passing.empty())
        d_passing.back() = std::max(d_passing.back(), crash * crash_spill);
    d_passing.push_back(std::max(crash, d_last_crash * crash_spill));
    d_last_crash = crash;
    if (d_passing.size() > 2 * span / short_hop)
        d_passing.pop_front();
    if (d_floors.size() >= swell_hops) {
        float& centre = d_passing[d_passing.size() - 1 - swell_hops / 2];
        centre = std::max(centre, quantile({d_floors.end() - swell_hops, d_floors.end()}, 0.5f) /
                                      swell_margin);
    }
}

float History::passing_noise(Tick tick) const
{
    if (d_passing.empty())
        return 0;
    const Tick last = d_passing.size() - 1;
    const Tick age = (d_count / short_hop * short_hop - 2 * tick - short_hop / 2) / short_hop;
    return d_passing[last - std::clamp<Tick>(age, 0, last)];
}

std::optional<Tick> History::find_blast(Tick from) const
{
    constexpr Tick calm = ticks(5), ringing = ticks(0.3);
    constexpr float vastly = 1e4;
    float loudest = 0;
    for (Tick t = now() - ringing; t > from; --t) {
        loudest = std::max(loudest, std::norm(sample(2 * (t + ringing))));
        if (t < now() - calm && loudest > 0 && std::norm(sample(2 * t)) > vastly * loudest)
            return t + ringing;
    }
    return {};
}

std::optional<Line> History::find_line(Tick from, Tick to, float lowest_hz, float highest_hz) const
{
    const auto spectra_since = [&](Tick tick) {
        return int(std::clamp<Tick>(2 * (now() - tick) / long_hop, 0, d_spectra.size()));
    };
    const auto first = d_spectra.end() - spectra_since(from);
    const int count = spectra_since(from) - spectra_since(to);
    if (count < 2)
        return {};

    // A spectrum with a crash in it counts for no more than the others.
    std::vector<float> floors;
    for (auto spectrum = first; spectrum != first + count; ++spectrum) {
        std::vector<float> some;
        for (int bin = long_size / 4; bin < 3 * long_size / 4; bin += 3)
            some.push_back((*spectrum)[bin]);
        floors.push_back(quantile(std::move(some), floor_share));
    }
    const float strongest = *std::max_element(floors.begin(), floors.end());
    const float usual = 1.5f * std::max(quantile(floors, 0.5f), 1e-3f * strongest);
    Spectrum mean{}, amplitude{};
    for (int i = 0; i < count; ++i) {
        const float weight = floors[i] > usual ? usual / floors[i] : 1;
        const Spectrum& spectrum = first[i];
        for (int bin = 0; bin < long_size; ++bin) {
            mean[bin] += weight * spectrum[bin] / count;
            amplitude[bin] += std::sqrt(weight * spectrum[bin]) / count;
        }
    }

    constexpr float bin_hz = float(sample_rate) / long_size;
    const auto bin_of = [](float hz) {
        const int bin = std::lround(hz / bin_hz) + long_size / 2;
        return std::clamp(bin, farthest_side, long_size - 1 - farthest_side);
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
    return Line{(best + between - long_size / 2) * bin_hz, beside};
}

} // namespace gr::modemkit::morse
