#include "psk31/lock.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int whitening_symbols = 3;
constexpr int bpsk_delay = 22, qpsk_delay = 36; // symbols; with the next, they fit in d_looks
constexpr int power_symbols = 16;
constexpr float most_evidence = 8; // nats from one symbol

// Until there is a signal: with no slope, which noise could set spinning in step with QPSK.
constexpr Agility waiting = {0.2f, 0, 1, 0};

// Of the loop that takes the mean turn of the gain out: it settles in a few seconds.
constexpr double freq_gain = 1.0 / 64, drift_gain = 0.15 * freq_gain * freq_gain;
constexpr double most_freq = 6; // cycles a symbol; the input ends at 8

// How fast the matched filter's pulse falls half a symbol from its peak, in peaks a sample.
constexpr float pulse_slope = 1.22f / samples_per_symbol;

double first_instant(const Tuning& tuning, Position first)
{
    const double symbols = std::floor((tuning.instant - first) / samples_per_symbol);
    return tuning.instant - symbols * samples_per_symbol;
}

} // namespace

Lock::Lock(const Language& language, bool quadrature, int width, const Tuning& tuning,
           Position first)
    : d_language(language), d_quadrature(quadrature), d_delay(quadrature ? qpsk_delay : bpsk_delay),
      d_amplitude(tuning.amplitude), d_proposed_freq(tuning.freq), d_freq(tuning.freq),
      d_clock(first_instant(tuning, first)), d_search(language, quadrature, width)
{
}

void Lock::catch_up(const History& history, std::vector<Symbol>& confirmed)
{
    while (!d_squelch.has_closed()) {
        const Position position = std::llround(d_clock.instant(d_taken - d_decided));
        if (position + filter_reach > history.end())
            return;
        take(history, position);
        if (d_taken <= whitening_symbols)
            continue;
        Complex white = 0;
        for (int ahead = whitening_symbols; ahead >= 0; --ahead)
            white = look_at(d_searched + ahead).peak - overlap * white;
        search(look_at(d_searched).sample = limit(white));
        if (d_searched - d_decided <= d_delay)
            continue;
        if (d_decided % 64 == 16)
            d_meter.measure(history, position - d_delay * samples_per_symbol / 2, tuning(), false);
        decide(confirmed);
    }
}

void Lock::flush(std::vector<Symbol>& confirmed)
{
    while (d_decided < d_searched && !d_squelch.has_closed())
        decide(confirmed);
}

void Lock::take(const History& history, Position position)
{
    if (d_taken)
        d_phase += d_freq * (position - look_at(d_taken - 1).position) / samples_per_symbol;
    d_phase -= std::floor(d_phase);
    const auto filtered = [&](int back) {
        const double phase = d_phase - d_freq * back / samples_per_symbol;
        const Complex value = history.filtered(position - back, d_freq, phase) / d_amplitude;
        return std::norm(value) < 1e12f ? value : 0; // or its square would overflow further on
    };
    look_at(d_taken++) = {position, filtered(0), filtered(samples_per_symbol / 2), 0};
}

// Takes the sting out of a static crash. What stays strong for longer is a new level.
Complex Lock::limit(Complex sample)
{
    constexpr int longest_crash = 4; // symbols
    const float power = std::norm(sample), ceiling = 6 * d_level;
    d_limited = power > ceiling ? d_limited + 1 : 0;
    if (d_limited > longest_crash || d_level == 0) {
        d_level = power;
        d_limited = 0;
    } else if (d_limited) {
        sample *= std::sqrt(ceiling / power);
    }
    const int memory = d_squelch.is_promising() || power > d_level / 8 ? 32 : 8;
    d_level += (std::norm(sample) - d_level) / memory;
    return sample;
}

float Lock::expected_noise() const
{
    // The decided symbols, which tell the noise, are a second old or not there yet.
    const bool knows_noise = d_decided >= power_symbols && d_squelch.is_promising();
    const float noise = knows_noise ? std::min(d_fading.noise(), d_level) : 0.4f * d_level;
    // Too little would narrow the search just when it has lost its way.
    const float bounded = std::clamp(noise, 0.8f * d_error_power, 4 * d_error_power);
    return std::max(bounded, 1e-2f * d_level) + 1e-12f;
}

void Lock::search(Complex sample)
{
    Agility agility = d_squelch.is_promising() ? d_fading.agility() : waiting;
    agility.alpha = std::max(agility.alpha, 1.f / (d_searched + 1));
    d_search.extend(sample, expected_noise(), agility);
    d_error_power += (d_search.error() - d_error_power) / 8;
    ++d_searched;

    const float power = std::norm(d_search.best().path.gain);
    d_gain_power += (power - d_gain_power) / 64;
    if (!d_squelch.is_promising()) {
        d_freq = d_proposed_freq;
        d_drift = 0;
        return;
    }
    // Against the usual power, so that the wild turns in a fade count for little.
    const float usual = std::max(std::min(d_gain_power, 2 * d_level), power / 2) + 1e-12f;
    const double turn = d_search.turn() / usual / (2 * M_PI);
    d_drift += drift_gain * turn;
    d_freq = std::clamp(d_freq + freq_gain * turn + d_drift, -most_freq, most_freq);
}

void Lock::decide(std::vector<Symbol>& confirmed)
{
    const int age = d_searched - d_decided - 1;
    const std::uint64_t bits = d_search.best().bits >> age;
    const Complex step = phase_step(bits, d_quadrature, d_search.best().mirrored >> age & 1);
    const bool bit = bits & 1;
    d_search.commit(age);

    const Look& look = look_at(d_decided);
    const Complex gain = d_fading.gain();
    const float power = surrounding_power();
    check_transition(look, gain * (step - 1.f), power);
    if (!d_squelch.is_promising()) {
        d_fading.expect_signal(power);
        d_impostors.expect_signal();
    }
    const float error = d_fading.hear(look.sample, step);

    // The rival explanation is noise of just the power that there is, which no level can fool.
    const float noise = d_fading.noise();
    const float chance_of_one = d_language.chance_of_one(d_reader);
    const float chance = bit ? chance_of_one : 1 - chance_of_one;
    const float evidence = std::clamp(std::log(chance * power / noise) +
                                          std::norm(look.sample) / power - error / noise,
                                      -most_evidence, most_evidence);
    d_impostors.hear_symbol(look.sample, std::max(evidence, -3.f));

    const Complex received =
        (look.sample - gain * overlap) * std::conj(gain) / std::max(std::norm(gain), power / 2);
    const int byte = d_language.advance(d_reader, bit);
    d_squelch.hear({look.position, received, evidence, byte, bit},
                   d_impostors.suspected(noise, d_meter.snr(), !d_squelch.has_opened()), confirmed);
    d_clock.tick(d_squelch.is_promising());
    ++d_decided;
}

// Before the symbol being decided or after it, whichever is less: next to an over, the noise.
float Lock::surrounding_power()
{
    const auto mean = [&](std::int64_t first, std::int64_t end) {
        float total = 0;
        for (std::int64_t symbol = first; symbol < end; ++symbol)
            total += std::norm(look_at(symbol).sample);
        return total / (end - first);
    };
    const float before =
        mean(std::max<std::int64_t>(d_decided + 1 - power_symbols, 0), d_decided + 1);
    const float after = mean(d_decided, std::min(d_decided + power_symbols, d_searched));
    return std::min(before, after) + 1e-13f;
}

// Half way through a change of phase, the signal should be half way there: 0.66 of each symbol.
void Lock::check_transition(const Look& look, Complex change, float power)
{
    const Complex middle = look.before - 0.66f * (2.f * d_fading.gain() + change);
    const Complex lead = middle * std::conj(change);
    const float scale = 1 / std::max({power, std::norm(d_fading.gain()), std::norm(look.before)});
    d_impostors.hear_transition(scale * lead, scale * std::norm(change));
    if (!d_squelch.is_promising())
        return;
    // The floor is what the echo of a sky wave does to the timing of even a strong signal.
    // A sample that is far from what was expected, as at a crash, counts for little.
    const float expected = d_fading.noise() + 0.05f * std::norm(d_fading.gain()) + 1e-12f;
    const float noise = std::max(expected, std::norm(middle) / 4);
    const double weight = 2 * pulse_slope * pulse_slope * std::norm(change) / noise;
    const double rounding = look.position - d_clock.instant();
    d_clock.correct(weight * rounding - 2 * pulse_slope * lead.real() / noise, weight);
}

} // namespace gr::modemkit::psk31
