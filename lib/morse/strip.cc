#include "morse/strip.h"

#include "common/simd.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr int half_taps = 20;
constexpr float cutoff_in_dit_rates = 1.7f, least_cutoff_hz = 30, most_cutoff_hz = 70;

constexpr float deepest_fade = 0.003f; // of the strongest power in the strip
constexpr float peak_seconds = 0.12f;  // for which a strong mark makes its surroundings doubtful

constexpr Tick carrier_piece = ticks(0.6);
constexpr float carrier_piece_cost = 3; // for choosing its gain freely

} // namespace

Strip::Strip(const History& history, Tick first, float hz, float dit, float noise, float most_snr)
    : from(first), to(history.now()), d_dit(dit), d_samples(to - from), d_weights(to - from)
{
    tune(history, hz);
    weigh(history, noise, most_snr);
    accumulate();
}

MODEMKIT_SIMD void Strip::tune(const History& history, float hz)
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

void Strip::weigh(const History& history, float noise, float most_snr)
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
    held = 0;
    for (std::size_t i = peaks.size(); i--;) {
        held = std::max(held * decay, peaks[i]);
        const float doubt = held * d_dit / most_snr;
        d_weights[i] = strongest / std::max({d_noise, doubt, history.passing_noise(from + i)});
    }
}

void Strip::weigh_as(const Strip& other)
{
    d_weights = other.d_weights;
    d_scale = other.d_scale;
    accumulate();
}

void Strip::accumulate()
{
    d_sums.assign(d_samples.size() + 1, 0);
    d_weight_sums.assign(d_samples.size() + 1, 0);
    for (std::size_t i = 0; i < d_samples.size(); ++i) {
        d_sums[i + 1] = d_sums[i] + std::complex<double>(d_samples[i] * (d_weights[i] / d_scale));
        d_weight_sums[i + 1] = d_weight_sums[i] + d_weights[i];
    }
}

// Measured through the filter of a dit, since that is the noise that can pass for one.
float Strip::noise_between(const Marks& marks) const
{
    const Tick length = std::clamp<Tick>(d_dit, 6, 16), guard = 3;
    std::vector<float> powers;
    Tick start = from;
    for (std::size_t k = 0; k <= marks.size(); ++k) {
        const Tick stop = k < marks.size() ? std::min(marks[k].start, to) : to;
        for (Tick t = start + guard; t + length + guard <= stop; t += length / 2)
            powers.push_back(std::norm(look(t, t + length).gain()) * length);
        if (k < marks.size())
            start = std::max(from, marks[k].end);
    }
    if (powers.size() < 20)
        return 0;
    // A mean, so that clicks count; but limited, so that a mark that was missed hardly does.
    const float limit = 3 * quantile(powers, 0.85f);
    float total = 0;
    for (const float power : powers)
        total += std::min(power, limit);
    return total / powers.size() * square(d_scale);
}

// From how far the phase turns within marks, since it may jump between them.
float Strip::mistuning_hz(const Marks& marks) const
{
    const Tick lag = std::clamp<Tick>(d_dit, 4, 12);
    Complex turn = 0;
    for (const Mark& mark : marks) {
        const float recency = std::exp(float(mark.end - to) / ticks(4));
        for (Tick t = std::max(mark.start, from); t + 2 * lag <= std::min(mark.end, to); t += 2) {
            const Look early = look(t, t + lag), late = look(t + lag, t + 2 * lag);
            turn += recency * late.sum * std::conj(early.sum) / (early.weight + late.weight);
        }
    }
    constexpr float reluctance = 20; // a few weak marks move the tuning only part of the way
    return std::arg(turn + reluctance) * tick_rate / (2 * float(M_PI) * lag);
}

float Strip::carrier_score(Tick start, Tick stop) const
{
    float score = 0;
    for (Tick t = start; t < stop; t += carrier_piece) {
        const Look piece = look(t, std::min(t + carrier_piece, stop));
        if (piece.weight > 0)
            score += std::max(0.0f, std::norm(piece.sum) / piece.weight - carrier_piece_cost);
    }
    return score;
}

} // namespace gr::modemkit::morse
