#include "morse/baseband.h"

#include "common/simd.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr int half_taps = 20;
constexpr float cutoff_in_dit_rates = 1.7f, least_cutoff_hz = 45, most_cutoff_hz = 70;

constexpr float deepest_fade = 0.003f; // of the strongest power in the baseband
constexpr float peak_seconds = 0.12f;  // for which a strong mark makes its surroundings doubtful
constexpr float calm_floor = 0.6f;     // of steady noise, as passing_noise() gives it
constexpr float above_splatter = 20;   // what is stronger than that is not a neighbour's
constexpr float most_splatter = 2;     // times the noise, in a gap where the noise is measured

// Information is one over the variance of a turn, in radians a tick.
constexpr float tuning_information = 3e4f, tuning_reluctance = 3e3f;
constexpr Tick fine_lag = ticks(0.08), coarse_lag = ticks(0.02); // unambiguous to 6 and 25 Hz
constexpr float coarse_hz = 4, coarse_sigmas = 3; // beyond both, the fine lag is not trusted

// A strong neighbour raises the whole channel's floor for good, and that is no static.
std::vector<float> static_noise(const History& history, Tick from, float usual)
{
    const float calm = history.calm_noise(from);
    const float discount = calm > calm_floor * usual ? calm_floor * usual / calm : 1;
    std::vector<float> noises = history.passing_noises(from);
    for (float& noise : noises)
        noise *= discount;
    return noises;
}

} // namespace

Baseband::Baseband(const History& history, Tick first, const Signal& signal, float dit,
                   float most_snr)
    : from(first), to(history.now()), d_dit(dit), d_samples(to - from), d_weights(to - from)
{
    tune(history, signal.hz);
    weigh(history, signal, most_snr);
    accumulate();
}

MODEMKIT_SIMD void Baseband::tune(const History& history, float hz)
{
    const float cutoff =
        std::clamp(cutoff_in_dit_rates * tick_rate / d_dit, least_cutoff_hz, most_cutoff_hz);
    std::array<float, 2 * half_taps> taps;
    float total = 0;
    for (int i = 0; i < 2 * half_taps; ++i) {
        const float x = float(M_PI) * (i + 0.5f - half_taps);
        const float hamming = 0.54f + 0.46f * std::cos(x / half_taps);
        total += taps[i] = hamming * std::sin(2 * cutoff / sample_rate * x) / x;
    }

    // Even and odd samples are kept apart, so that the filter runs along plain arrays of floats.
    constexpr int block = 16; // ticks that are worked on at once
    const int count = d_samples.size(), padded = (count + half_taps) / block * block + 2 * block;
    const std::vector<Complex> heard = history.clean_samples(2 * from + 1 - half_taps, 2 * padded);
    const std::complex<double> turn = std::polar(1.0, -2 * M_PI * hz / sample_rate);
    std::array<Complex, 2 * block> turns;
    std::complex<double> block_turn = 1, phasor = 1 / total;
    for (Complex& each : turns)
        each = Complex(block_turn), block_turn *= turn;
    std::vector<Complex> mixed(2 * padded);
    for (int first = 0; first < padded; first += block, phasor *= block_turn)
        for (int odd = 0; odd < 2; ++odd)
            for (int i = 0; i < block; ++i)
                mixed[odd * padded + first + i] =
                    heard[2 * (first + i) + odd] * turns[2 * i + odd] * Complex(phasor);

    for (int first = 0; first < count; first += block) {
        Lanes sums[] = {0, 0, 0, 0};
        for (int tap = 0; tap < 2 * half_taps; ++tap) {
            const Lanes weight = taps[tap];
            const auto in = reinterpret_cast<float*>(&mixed[tap % 2 * padded + first + tap / 2]);
#pragma GCC unroll 4
            for (int k = 0; k < 4; ++k)
                sums[k] += weight * Lanes::load(in + k * simd::width);
        }
        std::array<Complex, block> out;
        for (int k = 0; k < 4; ++k)
            sums[k].store(reinterpret_cast<float*>(out.data()) + k * simd::width);
        std::copy_n(out.begin(), std::min(block, count - first), &d_samples[first]);
    }
}

MODEMKIT_SIMD void Baseband::weigh(const History& history, const Signal& signal, float most_snr)
{
    const float decay = std::exp(-1 / (peak_seconds * tick_rate));
    std::vector<float> peaks(d_samples.size());
    d_splatter = history.splatter(from, signal.hz);
    float held = 0, strongest = 1e-30f, own = 1e-30f;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        const float power = std::norm(d_samples[i]);
        peaks[i] = held = std::max(held * decay, power);
        strongest = std::max(strongest, power);
        own = std::max(own, power > above_splatter * d_splatter[i] ? power : 0);
    }
    held = 0;
    for (std::size_t i = peaks.size(); i--;)
        peaks[i] = held = std::max(held * decay, peaks[i]);
    d_scale = std::sqrt(strongest);
    const float doubt = d_dit / most_snr;
    const float noise = d_noise =
        std::max({signal.noise, own * deepest_fade * doubt, 1e-9f * strongest});

    const std::vector<float> passing =
        history.is_cleaned() ? d_splatter : static_noise(history, from, noise);
#pragma omp simd
    for (std::size_t i = 0; i < peaks.size(); ++i)
        d_weights[i] = strongest / std::max(std::max(+noise, peaks[i] * doubt),
                                            std::max(+passing[i], +d_splatter[i]));
}

void Baseband::weigh_as(const Baseband& other)
{
    d_weights = other.d_weights;
    d_scale = other.d_scale;
    accumulate();
}

void Baseband::accumulate()
{
    d_sums.resize(d_samples.size() + 1);
    d_weight_sums.resize(d_samples.size() + 1);
    const float gain = 1 / d_scale;
    std::complex<double> sum = 0;
    double weight = 0;
    for (std::size_t i = 0; i < d_samples.size(); ++i) {
        d_sums[i + 1] = sum += std::complex<double>(d_samples[i] * (d_weights[i] * gain));
        d_weight_sums[i + 1] = weight += d_weights[i];
    }
}

// Measured through the filter of a dit, since that is the noise that can pass for one.
float Baseband::noise_between(const Marks& marks) const
{
    const Tick length = std::clamp<Tick>(d_dit, 6, 16), guard = 3;
    std::vector<float> powers;
    Tick start = from;
    for (std::size_t k = 0; k <= marks.size(); ++k) {
        const Tick stop = k < marks.size() ? std::min(marks[k].start, to) : to;
        for (Tick t = start + guard; t + length + guard <= stop; t += length / 2)
            if (d_splatter[t + length / 2 - from] < most_splatter * d_noise)
                powers.push_back(std::norm(correlate(t, t + length).gain()) * length);
        if (k < marks.size())
            start = std::max(from, marks[k].end);
    }
    return powers.size() < 20 ? 0 : limited_mean(powers) * square(d_scale);
}

float Baseband::mistuning_hz(const Marks& marks) const
{
    constexpr float hz_a_radian = tick_rate / (2 * M_PI);
    float information = 0;
    const float coarse = turn_within(marks, coarse_lag, information);
    if (std::abs(coarse) * hz_a_radian > coarse_hz &&
        square(coarse) * information > square(coarse_sigmas))
        return coarse * hz_a_radian;
    information = tuning_reluctance;
    return turn_within(marks, fine_lag, information) * hz_a_radian;
}

// How far the phase turns a tick within marks, since it may jump between them. It goes back only
// as far as it must, so a strong signal is followed quickly.
float Baseband::turn_within(const Marks& marks, Tick longest_lag, float& information) const
{
    const float enough = tuning_information * square(float(longest_lag) / fine_lag);
    float turn = 0;
    for (auto mark = marks.rbegin(); mark != marks.rend() && mark->start >= from; ++mark) {
        if (mark->end > to)
            continue;
        const Tick lag = std::min<Tick>(mark->length() / 2, longest_lag);
        for (Tick t = mark->start; lag && t + 2 * lag <= mark->end; t += lag) {
            const Correlation early = correlate(t, t + lag), late = correlate(t + lag, t + 2 * lag);
            const Complex product = late.sum * std::conj(early.sum) / (early.weight + late.weight);
            const float size = std::sqrt(std::norm(product));
            information += size * lag * lag;
            turn += size * lag * std::arg(product);
        }
        if (information > enough)
            break;
    }
    return turn / (information + 1e-9f);
}

} // namespace gr::modemkit::morse
