#include "rtty/demodulator.h"

#include <algorithm>
#include <utility>

namespace gr::modemkit::rtty
{
namespace
{

// Every path starts a character or pauses within this many steps, so the leader is among them.
constexpr int decision_interval = framed_steps + longest_stop;
constexpr int decision_delay = 20 * steps_per_bit; // from a character's start
constexpr int longest_followed_pause = 30 * steps_per_bit;

// 16 dB in a bit at 45 baud. Trials take less, so that the pace of the characters counts for more
// than the shape of their edges.
constexpr float greatest_snr_hz = 1800, greatest_trial_snr_hz = 1000;

constexpr float least_lead_in = 0.25f; // of the stop's power
constexpr float cut_off = 0.01f; // a stop with less of the lead-in's power: the signal has ended
constexpr float least_clear_snr = 10;         // below it, noise could hide the lead-in
constexpr float static_log_odds = -7;         // that a crash has replaced a character
constexpr float power_memory = 3;             // characters
constexpr float meter_memory = 60;            // bits
constexpr float least_learning_evidence = -4; // nats

} // namespace

Demodulator::Demodulator(int rate, const Sender& sender, double start, Purpose purpose)
    : d_sender(sender), d_purpose(purpose), d_first_noise(sender.noise()),
      d_filters(rate, sender.hz(), sender.baud(), start,
                purpose == Purpose::trial ? greatest_trial_snr_hz : greatest_snr_hz),
      d_channel(0), d_last_heard(start)
{
}

Readings Demodulator::readings() const
{
    const float noise = (d_noise_count ? d_noise : d_sender.noise()[mark] * d_sender.baud());
    const float snr = std::clamp(d_signal / (noise + least_power) - 1, 0.1f, 1e7f);
    return {d_sender.hz(), d_sender.baud(), d_sender.stop_bits(), float(snr * d_sender.baud()),
            d_channel.coherence()};
}

double Demodulator::decided_until() const
{
    return d_filters.time_of(d_search.now() - decision_delay - decision_interval + framed_steps);
}

// The oscillators are retuned once a bit.
double Demodulator::forecast_time() const
{
    return d_filters.time_of(d_filters.end() - d_filters.end() % steps_per_bit);
}

void Demodulator::process(const History& history, std::vector<SoftCharacter>& out, double until)
{
    const bool is_trial = d_purpose == Purpose::trial;
    while (searched_until() < until &&
           d_filters.advance(history, d_sender.hz_at(forecast_time()),
                             is_trial ? d_first_noise : d_sender.noise())) {
        if (d_filters.end() <= d_search.now() + Search::lookahead)
            continue;
        d_search.advance(d_filters, d_sender);
        if (d_search.now() % decision_interval == 0)
            decide(d_search.now() - decision_delay, out);
    }
}

void Demodulator::flush(std::vector<SoftCharacter>& out)
{
    decide(d_search.now(), out);
}

void Demodulator::decide(Step before, std::vector<SoftCharacter>& out)
{
    const Trail trail = d_search.take_leader();
    if (trail.has_signal)
        d_last_heard = searched_until();
    for (int i = 0; i < trail.count; ++i) {
        const Decision& character = trail.characters[i];
        // An earlier leader may have had other timing.
        const bool is_new = !d_previous || character.start >= d_previous->stop() - steps_per_bit;
        const bool is_kept = character.start > d_filters.end() - ToneFilters::kept_steps / 2;
        const bool has_next =
            i + 1 < trail.count && trail.characters[i + 1].gap_before == Gap::none;
        if (!is_new || !is_kept || character.start >= before)
            continue;
        d_gap = std::max(d_gap, character.gap_before);
        if ((d_gap == Gap::none && d_was_convincing) || !lacks_lead_in(character))
            out.push_back(take(character, has_next ? &trail.characters[i + 1] : nullptr));
    }
}

// A character needs mark before it. Otherwise its start is noise, or the transmitter coming up.
bool Demodulator::lacks_lead_in(const Character& character) const
{
    const Observation& lead_in = d_filters.observe_bit(mark, character.start - steps_per_bit);
    const Observation& stop = d_filters.observe_bit(mark, character.stop());
    const float power = std::norm(stop.mean);
    return character.start < steps_per_bit || (power > least_clear_snr * stop.noise &&
                                               std::norm(lead_in.mean) < least_lead_in * power);
}

// The stop and any pause, between two characters.
MODEMKIT_INLINE float Demodulator::observe_gap(Channel& channel, Step from, Step to) const
{
    if (d_sender.is_usual_stop(to - from))
        return channel.observe(mark, d_filters.observe(mark, from, to), d_sender.stop_slip());
    float score = 0;
    for (Step step = from; step < to; step += steps_per_bit) {
        const Step end = std::min<Step>(step + steps_per_bit, to);
        score += channel.observe(mark, d_filters.observe(mark, step, end), 1);
    }
    channel.blur_phase(space, d_sender.pause_phase_variance());
    return score;
}

MODEMKIT_INLINE float Demodulator::observe_bits(Channel& channel, const Character& character) const
{
    float score = 0;
    for (int bit = 0; bit < framed_bits; ++bit) {
        const Tone tone = tone_of(character.code, bit);
        const Step from = character.start_of(bit);
        score += channel.observe(tone, d_filters.observe_bit(tone, from), d_sender.bit_slip(tone));
    }
    return score;
}

// A wrong bit also spoils the phase of those after it, so the next character is a witness.
MODEMKIT_INLINE std::array<float, codes> Demodulator::likelihoods(const Character& character,
                                                                  const Decision* next) const
{
    const Step stop = character.stop();
    const bool is_next_near = next && next->start - stop <= longest_stop;
    std::array<float, codes> scores;
    for (int code = 0; code < codes; ++code) {
        Channel channel = d_channel;
        scores[code] = observe_bits(channel, {character.start, code});
        scores[code] +=
            observe_gap(channel, stop, is_next_near ? next->start : stop + longest_stop / 2);
        if (is_next_near)
            scores[code] += observe_bits(channel, *next);
    }
    const float best = *std::max_element(scores.begin(), scores.end());
    for (float& score : scores)
        score = std::exp(std::max(score - best, -60.f));
    return scores;
}

// Of Gaussian noise in each filter, against the usual noise. Its power is that which the filter has
// had lately, or that of this character alone if the level has changed.
float Demodulator::noise_log_likelihood(const Character& character)
{
    constexpr float change_log_odds = -2;
    float total = 0;
    for (Tone tone : tones) {
        std::array<Observation, framed_bits + 1> bits;
        float power = 0;
        for (int bit = 0; bit <= framed_bits; ++bit) {
            const Step from = character.start_of(bit);
            bits[bit] = d_filters.observe_bit(tone, from);
            power += std::norm(bits[bit].mean) / bits.size();
        }
        float& mean = d_mean_power[tone];
        mean += (power - mean) / (d_previous ? power_memory : 1);
        const auto score = [&](float variance) {
            float sum = 0;
            for (const Observation& bit : bits)
                if (variance > bit.noise)
                    sum += std::norm(bit.mean) * (1 / bit.noise - 1 / variance) -
                           std::log(variance / bit.noise);
            return sum;
        };
        total += std::max({score(mean), score(power) + change_log_odds, 0.f});
    }
    return total;
}

// However loud, a character says little against other keying. Random bits often pass for one with
// a stop of whole bits, but never with a stop of one and a half.
float Demodulator::framing_evidence(const Character& character, Gap gap) const
{
    constexpr float after_erasure = -15, when_cut_off = -1, out_of_step = 0.3f, weak = 2.5f,
                    strong = 6;
    if (gap == Gap::erasure)
        return after_erasure;
    const Observation& start = d_filters.observe_bit(mark, character.start - steps_per_bit);
    const Observation& end = d_filters.observe_bit(mark, character.stop());
    if (std::norm(start.mean) > least_clear_snr * start.noise &&
        std::norm(end.mean) < cut_off * std::norm(start.mean))
        return when_cut_off;
    const Step stop = d_previous ? character.start - d_previous->stop() : 0;
    const bool has_half_bit = std::abs(stop - 3 * steps_per_bit / 2) <= 2;
    if (d_sender.is_regular() && d_previous && !d_sender.is_usual_stop(stop))
        return out_of_step;
    return has_half_bit ? strong : weak;
}

// A change of tone spills into both filters, so the meter's noise comes from within runs of three.
void Demodulator::measure(const Character& character)
{
    const auto average = [](float& mean, float& count, Complex value) {
        count = std::min(count + 1, meter_memory);
        mean += (std::norm(value) - mean) / count;
    };
    for (int bit = 0; bit < framed_bits; ++bit) {
        const Tone tone = tone_of(character.code, bit);
        const Step from = character.start_of(bit);
        average(d_signal, d_signal_count, d_filters.observe_bit(tone, from).mean);
        if (bit && tone == tone_of(character.code, bit - 1) &&
            tone == tone_of(character.code, bit + 1))
            average(d_noise, d_noise_count, d_filters.observe_bit(other(tone), from).mean);
    }
}

MODEMKIT_SIMD SoftCharacter Demodulator::take(const Decision& character, const Decision* next)
{
    const Gap gap = std::exchange(d_gap, Gap::none);
    const bool follows_gap = gap != Gap::none;
    const Step start = character.start, stop = character.stop();
    const bool is_followed = !follows_gap && start - d_previous->stop() <= longest_followed_pause &&
                             start > d_previous->stop();
    if (is_followed) {
        observe_gap(d_channel, d_previous->stop(), start);
    } else {
        d_previous.reset();
        d_channel = Channel(d_filters.observe(mark, start, stop).signal);
    }

    SoftCharacter soft{d_filters.time_of(stop + steps_per_bit), {}, follows_gap, 0, {}};
    if (d_purpose == Purpose::reading)
        soft.likelihoods = likelihoods(character, next);
    soft.evidence = observe_bits(d_channel, character) + code_log_odds(character.code);
    soft.evidence += Channel(d_channel).observe(mark, d_filters.observe_bit(mark, stop), 1);
    soft.evidence -= noise_log_likelihood(character);

    if (d_purpose == Purpose::trial || soft.evidence > least_learning_evidence) {
        d_sender.learn(d_filters, d_previous ? &*d_previous : nullptr, character);
        measure(character);
    }
    // Static can pass for any code, as clearly as it passes for RTTY at all.
    const float doubt = std::exp(std::clamp(static_log_odds - soft.evidence, -60.f, 0.f));
    for (float& likelihood : soft.likelihoods)
        likelihood = std::max(likelihood, doubt);
    soft.evidence = std::min(soft.evidence, framing_evidence(character, gap));
    d_previous = character;
    d_was_convincing = soft.evidence > 0;
    soft.readings = readings();
    return soft;
}

} // namespace gr::modemkit::rtty
