#include "rtty/sender.h"

#include <algorithm>
#include <numeric>

namespace gr::modemkit::rtty
{
namespace
{

// Memories, in characters.
constexpr float stop_memory = 60, slip_memory = 60, noise_memory = 16, shift_memory = 80;
constexpr float first_count = 2; // that a first guess is worth

// The centre is averaged over so many characters, divided by a bit's SNR: a strong signal is
// followed quickly, and a weak one calmly.
constexpr float centre_memory = 120, least_centre_memory = 5;
// Another pass starts from an early estimate of it, if the signal has drifted since.
constexpr int early_characters = 8;
constexpr double least_drift_hz = 6;
constexpr double drift_gain = 0.4, drift_leak = 0.01;             // for each character
constexpr double longest_forecast = 1.5, character_seconds = 0.2; // s

constexpr int diddle = codes - 1, greatest_lead = 30; // of varied characters over the others
constexpr float least_pause_share = 0.01f, regular_share = 0.75f;
constexpr float least_jitter_share = 0.03f; // of a stop's count, given to the lengths beside it

Complex unit(Complex z)
{
    return std::abs(z) > 0 ? z / std::abs(z) : 1;
}

} // namespace

Sender::Sender(ByTone<double> hz, double baud, float noise)
    : d_baud(baud), d_centre((hz[mark] + hz[space]) / 2), d_shift(hz[mark] - hz[space]),
      d_early_centre(d_centre), d_noise{noise, noise}, d_slip(1), d_stop_slip(1),
      d_pause_phase_variance(unknown_phase)
{
    d_stop_counts[steps_per_bit] = d_stop_counts[2 * steps_per_bit] = 0.3f;
    d_stop_counts.back() = 0.4f;
    learn_stop(3 * steps_per_bit / 2);
}

ByTone<double> Sender::hz_at(double time) const
{
    const double moved = d_drift * std::clamp(time - d_centre_time, 0.0, longest_forecast);
    return {hz()[space] + moved, hz()[mark] + moved};
}

Sender Sender::moved(double offset) const
{
    Sender sender = *this;
    sender.d_early_centre = sender.d_centre += offset;
    sender.d_drift = sender.d_count = 0;
    sender.d_slip_sum = sender.d_stop_sum = 0;
    return sender;
}

void Sender::start_again()
{
    constexpr float kept = 0.5f;
    if (std::abs(d_centre - d_early_centre) > least_drift_hz)
        d_centre = d_early_centre;
    d_centre_time = INFINITY;
    d_characters = 0;
    d_count *= kept;
    d_slip_sum *= kept;
    d_stop_sum *= kept;
}

void Sender::learn(const ToneFilters& filters, const Character* previous,
                   const Character& character)
{
    if (previous)
        learn_stop(character.start - previous->stop());
    learn_noise(filters, character);
    learn_frequencies(filters, character);
    learn_slips(filters, previous, character);
    learn_variety(previous, character);
    if (++d_characters <= early_characters)
        d_early_centre = d_centre;
}

void Sender::learn_variety(const Character* previous, const Character& character)
{
    int edges = 1;
    for (int bit = 1; bit <= framed_bits; ++bit)
        edges += tone_of(character.code, bit) != tone_of(character.code, bit - 1);
    const bool is_varied = edges > 2 && !(previous && previous->code == character.code);
    if (character.code != diddle)
        d_varied_lead =
            std::clamp(d_varied_lead + (is_varied ? 1 : -1), -greatest_lead, greatest_lead);
}

bool Sender::is_regular() const
{
    float usual = 0;
    for (int length = shortest_stop; length <= longest_stop; ++length)
        usual += is_usual_stop(length) * d_stop_counts[length];
    return usual > regular_share * std::accumulate(d_stop_counts.begin(), d_stop_counts.end(), 0.f);
}

void Sender::learn_stop(Step steps)
{
    auto& counts = d_stop_counts;
    for (float& count : counts)
        count *= 1 - 1 / stop_memory;
    counts[std::clamp<Step>(steps, shortest_stop, longest_stop + 1)] += 1;

    const float total = std::accumulate(counts.begin(), counts.end(), 0.f);
    const auto count = [&](int length) { return length <= longest_stop ? counts[length] : 0; };
    const float jitter_share = least_jitter_share + 0.5f / total;
    float most = 0;
    for (int length = shortest_stop; length <= longest_stop; ++length) {
        const float before = count(length - 1), after = count(length + 1);
        const float smoothed = count(length) + jitter_share * (before + after);
        d_stop_log_odds[length] = std::log(smoothed / (total * (1 + 2 * jitter_share)) + 1e-9f);
        if (smoothed > most) {
            most = smoothed;
            d_usual_stop = length;
            d_stop_bits =
                (length + (after - before) / (before + count(length) + after)) / steps_per_bit;
        }
    }
    d_stop_log_odds.back() = std::log(counts.back() / total + least_pause_share);
}

// The noise is what a tone's filter gives while that tone is off.
void Sender::learn_noise(const ToneFilters& filters, const Character& character)
{
    constexpr float greatest_rise = 8; // so that static counts for little
    float signal = 0;
    for (int bit = 0; bit <= framed_bits; ++bit) {
        const Tone on = tone_of(character.code, bit), off = other(on);
        const float power =
            std::norm(filters.observe_bit(off, character.start_of(bit)).mean) / d_baud;
        float& count = d_noise_count[off];
        count = std::min(count + 1, noise_memory * framed_bits);
        d_noise[off] += (std::min(power, greatest_rise * d_noise[off]) - d_noise[off]) /
                            (count + first_count * framed_bits) +
                        least_power;
        signal +=
            std::norm(filters.observe_bit(on, character.start_of(bit)).mean) / (framed_bits + 1);
    }
    d_count = std::min(d_count + 1, shift_memory);
    d_signal += (signal - d_signal) / std::min(d_count, noise_memory);
    d_signal = std::clamp(d_signal, signal / greatest_rise, signal * greatest_rise);
}

// From the phase that a tone gains between two bits in a row, and between a bit's two halves,
// which is less exact but reaches twice as far.
void Sender::learn_frequencies(const ToneFilters& filters, const Character& character)
{
    const double time = filters.time_of(character.start);
    d_centre += hz_at(time)[mark] - hz()[mark];
    d_centre_time = time;

    ByTone<Complex> whole{}, halves{};
    for (int bit = 0; bit <= framed_bits; ++bit) {
        const Tone tone = tone_of(character.code, bit);
        const Step start = character.start_of(bit), middle = start + steps_per_bit / 2;
        halves[tone] += filters.observe(tone, middle, start + steps_per_bit).mean *
                        std::conj(filters.observe(tone, start, middle).mean);
        if (bit > 0 && tone == tone_of(character.code, bit - 1))
            whole[tone] += filters.observe_bit(tone, character.start_of(bit)).mean *
                           std::conj(filters.observe_bit(tone, character.start_of(bit - 1)).mean);
    }

    // In Hz, times the share of a usual character's information that this one had.
    ByTone<double> error, exact_error;
    const float noise = (d_noise[mark] + d_noise[space]) / 2 * d_baud;
    const float signal = std::max(d_signal - noise, d_signal / 2) + least_power;
    for (Tone tone : tones) {
        const float per_bit =
            2 * M_PI * (hz()[tone] - filters.tuning_at(tone, character.start)) / d_baud;
        const Complex of_whole = whole[tone] * std::polar(1.f, -per_bit);
        const Complex of_halves = halves[tone] * std::polar(1.f, -per_bit / 2);
        constexpr float usual_pairs = 1.25f, usual_bits = 3.5f; // of one tone in a character
        const auto in_hz = [&](float sine) {
            return std::clamp(sine / signal, -1.5f, 1.5f) * d_baud / (2 * M_PI);
        };
        error[tone] =
            in_hz((of_whole.imag() + of_halves.imag() / 2) / (usual_pairs + usual_bits / 4));
        exact_error[tone] = in_hz(of_whole.imag() / usual_pairs);
    }
    const float count = d_count + first_count;
    const float memory = std::max(centre_memory * noise / signal, least_centre_memory);
    // An alpha-beta filter, which is slow to believe in a drift.
    const double common = (error[mark] + error[space]) / 2;
    d_centre += common / std::min(count, memory);
    if (count > memory / 2)
        d_drift += common * drift_gain / (memory * memory * character_seconds);
    d_drift *= 1 - drift_leak;
    // A change of tone draws the halves towards the other tone, which cancels only in the centre.
    d_shift += (exact_error[mark] - exact_error[space]) / std::min(count, shift_memory);
}

void Sender::learn_slips(const ToneFilters& filters, const Character* previous,
                         const Character& character)
{
    // The phase that a tone gained between two bits, beyond that of its frequency.
    const auto gained = [&](Tone tone, Step from, Step to) {
        const Observation first = filters.observe_bit(tone, from);
        const Observation second = filters.observe_bit(tone, to);
        const double cycles = (hz()[tone] - filters.tuning_at(tone, from)) *
                              (filters.time_of(to) - filters.time_of(from));
        const float scale = std::sqrt(first.noise) * std::sqrt(second.noise);
        return second.mean * std::conj(first.mean) * Complex(std::polar(1.0, -2 * M_PI * cycles)) /
               scale;
    };
    const auto slipped_back = [&](Tone tone, int bits) {
        return std::polar(1.f, -bits * std::arg(bit_slip(other(tone))));
    };

    constexpr float kept = 1 - 1 / slip_memory;
    d_slip_sum *= kept;
    ByTone<int> last_bit = {0, -1};
    for (int bit = 1; bit <= framed_bits; ++bit) {
        const Tone tone = tone_of(character.code, bit);
        const int between = bit - last_bit[tone] - 1;
        if (last_bit[tone] >= 0 && between == 1) {
            const Complex slip = gained(tone, character.start_of(bit - 2), character.start_of(bit));
            d_slip_sum += tone == space ? slip : std::conj(slip);
        }
        last_bit[tone] = bit;
    }
    if (previous && tone_of(character.code, 1) == mark)
        d_slip_sum +=
            std::conj(gained(mark, character.start - steps_per_bit, character.start_of(1)));
    d_slip = unit(d_slip_sum);

    constexpr int longest_gap = 30 * steps_per_bit;
    if (!previous || character.start - previous->stop() > longest_gap)
        return;
    int last_space = data_bits;
    while (tone_of(previous->code, last_space) == mark)
        --last_space;
    const Complex slip = gained(space, previous->start_of(last_space), character.start) *
                         slipped_back(space, data_bits - last_space);
    if (is_usual_stop(character.start - previous->stop())) {
        d_stop_sum = kept * d_stop_sum + slip;
        d_stop_slip = unit(d_stop_sum);
    } else {
        constexpr float doubt = 20; // so that a few pauses prove nothing
        d_pause_sum = kept * d_pause_sum + slip;
        d_pause_norm = kept * d_pause_norm + std::abs(slip);
        const float coherence = d_pause_sum.real() / (d_pause_norm + doubt);
        d_pause_phase_variance = coherence > 0.4f ? -std::log(coherence) : unknown_phase;
    }
}

} // namespace gr::modemkit::rtty
