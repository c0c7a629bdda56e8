#include "morse/strip.h"

#include "common/simd.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr int half_taps = 20;
constexpr float cutoff_in_dit_rates = 1.7f, least_cutoff_hz = 45, most_cutoff_hz = 70;

constexpr float deepest_fade = 0.003f; // of the strongest power in the strip
constexpr float peak_seconds = 0.12f;  // for which a strong mark makes its surroundings doubtful
constexpr float calm_floor = 0.6f;     // of steady noise, as passing_noise() gives it
constexpr Tick floor_step = ticks(0.1);

// Information is one over the variance of a turn, in radians a tick.
constexpr float tuning_information = 3e4f, tuning_reluctance = 3e3f;
constexpr Tick longest_lag = ticks(0.08); // unambiguous to 6 Hz

constexpr Tick turn_memory = ticks(2);
constexpr float loud_snr = 5; // in a tick: its phase can be followed
// A signal wavers if the mean cosine of its turn in 80 ms is below this.
constexpr float most_waver = 0.75f;

constexpr Tick carrier_piece = ticks(0.6);
constexpr float carrier_piece_cost = 3; // for choosing its gain freely

} // namespace

Strip::Strip(const History& history, Tick first, Tuning tuning, float most_snr)
    : from(first), to(history.now()), d_dit(tuning.dit), d_samples(to - from), d_weights(to - from)
{
    tune(history, tuning);
    weigh(history, tuning.noise, most_snr);
    if (tuning.wavers)
        straighten();
    accumulate();
}

MODEMKIT_SIMD void Strip::tune(const History& history, Tuning tuning)
{
    const float cutoff = tuning.wavers ? most_cutoff_hz
                                       : std::clamp(cutoff_in_dit_rates * tick_rate / d_dit,
                                                    least_cutoff_hz, most_cutoff_hz);
    std::array<float, 2 * half_taps> taps;
    float total = 0;
    for (int i = 0; i < 2 * half_taps; ++i) {
        const float x = float(M_PI) * (i + 0.5f - half_taps);
        const float hamming = 0.54f + 0.46f * std::cos(x / half_taps);
        total += taps[i] = hamming * std::sin(2 * cutoff / sample_rate * x) / x;
    }

    // Even and odd samples are kept apart, so that the filter runs along plain arrays of floats.
    const int count = d_samples.size();
    const std::complex<double> turn = std::polar(1.0, -2 * M_PI * tuning.hz / sample_rate);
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

    // A strong neighbour raises the whole channel's floor for good, and that is no static.
    std::vector<float> floors;
    for (Tick t = from; t < to; t += floor_step)
        floors.push_back(history.passing_noise(t));
    const float calm = quantile(std::move(floors), 0.25f);
    const float discount = calm > calm_floor * d_noise ? calm_floor * d_noise / calm : 1;

    held = 0;
    for (std::size_t i = peaks.size(); i--;) {
        held = std::max(held * decay, peaks[i]);
        const float doubt = held * d_dit / most_snr;
        const float passing = discount * history.passing_noise(from + i);
        d_weights[i] = strongest / std::max({d_noise, doubt, passing});
    }
}

// How the phase turns at each tick, where the signal is loud enough to tell; elsewhere 0.
std::vector<Complex> Strip::loud_turns() const
{
    const float least = std::max(loud_snr * d_noise, 0.02f * square(d_scale));
    std::vector<Complex> turns(d_samples.size());
    for (std::size_t i = 3; i < turns.size(); ++i) {
        const Complex* y = &d_samples[i];
        const Complex now = (y[0] + y[-1] + y[-2]) / 3.0f, before = (y[-1] + y[-2] + y[-3]) / 3.0f;
        const float a = std::norm(now), b = std::norm(before);
        if (std::min(a, b) > least)
            turns[i] = now / std::sqrt(a) * std::conj(before / std::sqrt(b));
    }
    return turns;
}

bool Strip::seems_to_waver() const
{
    constexpr int run = ticks(0.08);
    float turned = 0, cosines = 0;
    int length = 0, runs = 0;
    for (const Complex turn : loud_turns()) {
        turned += std::arg(turn);
        if (++length == run && turn != 0.0f)
            cosines += std::cos(std::min(std::abs(turned), float(M_PI))), ++runs;
        if (length == run || turn == 0.0f)
            turned = 0, length = 0;
    }
    return runs > 1 && cosines < most_waver * runs;
}

// Holds the phase still while the signal is loud, so that a mark adds up whatever its pitch does.
void Strip::straighten()
{
    const std::vector<Complex> turns = loud_turns();
    Complex correction = 1, mean_turn = 0;
    for (std::size_t i = 1; i < turns.size(); ++i) {
        if (turns[i] != 0.0f)
            correction *= std::conj(turns[i]);
        mean_turn += (turns[i] - mean_turn) / float(turn_memory);
        d_samples[i - 1] *= correction;
    }
    d_straightened_hz = std::arg(mean_turn + 0.01f) * tick_rate / (2 * float(M_PI));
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

// From how far the phase turns within marks, since it may jump between them. It goes back only
// as far as it must, so a strong signal is followed quickly.
float Strip::mistuning_hz(const Marks& marks) const
{
    float information = tuning_reluctance, turn = 0;
    for (auto mark = marks.rbegin(); mark != marks.rend() && mark->start >= from; ++mark) {
        const Tick lag = std::min<Tick>(mark->length() / 2, longest_lag);
        for (Tick t = mark->start; lag && t + 2 * lag <= std::min(mark->end, to); t += lag) {
            const Look early = look(t, t + lag), late = look(t + lag, t + 2 * lag);
            const Complex product = late.sum * std::conj(early.sum) / (early.weight + late.weight);
            information += std::abs(product) * lag * lag;
            turn += std::abs(product) * lag * std::arg(product);
        }
        if (information > tuning_information)
            break;
    }
    return d_straightened_hz + turn / information * tick_rate / (2 * float(M_PI));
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
