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

// Information is one over the variance of a turn, in radians a tick.
constexpr float tuning_information = 3e4f, tuning_reluctance = 3e3f;
constexpr Tick fine_lag = ticks(0.08), coarse_lag = ticks(0.02); // unambiguous to 6 and 25 Hz
constexpr float coarse_hz = 4, coarse_sigmas = 3; // beyond both, the fine lag is not trusted

} // namespace

Baseband::Baseband(const History& history, Tick first, const Signal& signal, float dit,
                   float most_snr)
    : from(first), to(history.now()), d_dit(dit), d_samples(to - from), d_weights(to - from)
{
    tune(history, signal.hz);
    weigh(history, signal.noise, most_snr);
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
    const int count = d_samples.size();
    const std::complex<double> turn = std::polar(1.0, -2 * M_PI * hz / sample_rate);
    std::vector<Complex> mixed(count + half_taps);
    for (int odd = 0; odd < 2; ++odd) {
        std::complex<double> phasor = (odd ? turn : 1.0) / double(total);
        for (std::size_t i = 0; i < mixed.size(); ++i, phasor *= turn * turn)
            mixed[i] = history.sample(2 * (from + i) + 1 - half_taps + odd) * Complex(phasor);
        float* out = reinterpret_cast<float*>(d_samples.data());
        for (int tap = 0; tap < half_taps; ++tap) {
            const float* in = reinterpret_cast<const float*>(mixed.data() + tap);
#pragma omp simd
            for (int i = 0; i < 2 * count; ++i)
                out[i] += taps[2 * tap + odd] * in[i];
        }
    }
}

void Baseband::weigh(const History& history, float noise, float most_snr)
{
    const float decay = std::exp(-1 / (peak_seconds * tick_rate));
    std::vector<float> peaks(d_samples.size());
    float held = 0, strongest = 1e-30f;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        peaks[i] = held = std::max(held * decay, std::norm(d_samples[i]));
        strongest = std::max(strongest, held);
    }
    d_scale = std::sqrt(strongest);
    d_noise = std::max(noise, strongest * deepest_fade * d_dit / most_snr);

    // A strong neighbour raises the whole channel's floor for good, and that is no static.
    const float calm = history.calm_noise(from);
    const float discount = calm > calm_floor * d_noise ? calm_floor * d_noise / calm : 1;

    held = 0;
    for (std::size_t i = peaks.size(); i--;) {
        held = std::max(held * decay, peaks[i]);
        const float doubt = held * d_dit / most_snr;
        const float passing = discount * history.passing_noise(from + i);
        d_weights[i] = strongest / std::max({d_noise, doubt, passing});
    }
}

void Baseband::weigh_as(const Baseband& other)
{
    d_weights = other.d_weights;
    d_scale = other.d_scale;
    accumulate();
}

void Baseband::accumulate()
{
    d_sums.assign(d_samples.size() + 1, 0);
    d_weight_sums.assign(d_samples.size() + 1, 0);
    for (std::size_t i = 0; i < d_samples.size(); ++i) {
        d_sums[i + 1] = d_sums[i] + std::complex<double>(d_samples[i] * (d_weights[i] / d_scale));
        d_weight_sums[i + 1] = d_weight_sums[i] + d_weights[i];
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
