#include "psk31/meter.h"

#include "common/fft.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int length = Meter::symbols * samples_per_symbol;
constexpr int size = 512, bins_per_baud = size / samples_per_symbol;
constexpr int memory = 4;               // measurements
constexpr double clean_imd = 1 / 316.0; // -25 dB

const simd::Reals<length>& window()
{
    static const auto hann = [] {
        simd::Reals<length> made = 0.f;
        for (int i = 0; i < length; ++i)
            made.set(i, std::pow(std::sin(M_PI * (i + 0.5) / length), 2));
        return made / std::sqrt(sum(made * made) * size); // so that the bins add up to the power
    }();
    return hann;
}

} // namespace

void Meter::measure(const History& history, Position end, const SyncEstimate& estimate,
                    bool is_idling)
{
    static const Fft<size> fft;
    const auto samples = history.mixed<length>(end - length, estimate.freq, 0) * window();
    std::array<Complex, size> spectrum{};
    for (int i = 0; i < length; ++i)
        spectrum[i] = samples[i];
    fft(spectrum);
    const auto power = [&](int bin) {
        return std::norm(std::complex<double>(spectrum[fft.place(bin)]));
    };

    // The noise is read on the quieter side of the signal, since a neighbour may fill the other.
    double floors[2];
    for (const int side : {0, 1}) {
        std::array<double, 2 * bins_per_baud> beside;
        for (int i = 0; i < 2 * bins_per_baud; ++i)
            beside[i] = power((bins_per_baud + i) * (side ? 1 : -1));
        const auto median = beside.begin() + beside.size() / 2;
        std::nth_element(beside.begin(), median, beside.end());
        floors[side] = *median / std::log(2.0);
    }
    const bool gain_has_fallen = floors[0] < d_floors[0] / 8 && floors[1] < d_floors[1] / 8;
    d_count = gain_has_fallen ? 1 : std::min(d_count + 1, memory);
    for (const int side : {0, 1})
        d_floors[side] += (floors[side] - d_floors[side]) / d_count;
    const double noise = std::min(d_floors[0], d_floors[1]) + 1e-80;
    d_noise = noise * bins_per_baud;

    double signal = 0;
    for (int bin = -bins_per_baud * 3 / 4; bin <= bins_per_baud * 3 / 4; ++bin)
        signal += power(bin) - noise;
    d_signal += (std::max(signal, noise) - d_signal) / d_count;

    if (!is_idling)
        return;
    const auto pair = [&](int bin) { return power(bin) + power(-bin) + 1e-80; };
    const double third = pair(3 * bins_per_baud / 2), imd = third / pair(bins_per_baud / 2);
    // Noise must not pass for a bad transmitter.
    if (imd < clean_imd || third > 16 * noise)
        d_imd = imd;
}

} // namespace gr::modemkit::psk31
