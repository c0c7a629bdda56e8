#include "psk31/lock.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int look_ahead = 3;                   // symbols, for whitening
constexpr int bpsk_delay = 22, qpsk_delay = 36; // symbols; with the next, they fit in d_ring
constexpr int power_symbols = 16;
constexpr float most_evidence = 8; // nats from one symbol

// Until there is a signal: with no slope, which noise could set spinning in step with QPSK.
constexpr TrackerGains waiting = {0.2f, 0, 1, 0};
// While the differential detector is in use, so that the coherent one is soon fit again.
constexpr TrackerGains catching_up = {0.5f, 0, 1, 0};

constexpr float clean_concentration = 10; // the symbols can be timed without waiting for decisions

constexpr double slow_settling = 64, quick_settling = 6; // symbols, of the frequency loop

// Of the matched filter's pulse half a symbol from its peak: its height, and its fall in a sample.
constexpr float pulse_middle = 0.66f, pulse_slope = 1.22f / samples_per_symbol;

double first_instant(const SyncEstimate& estimate, Position first)
{
    const double symbols = std::floor((estimate.instant - first) / samples_per_symbol);
    return estimate.instant - symbols * samples_per_symbol;
}

// Nats for a prediction that missed `sample` by the power `error`, and by `noise` as a rule. The
// null hypothesis is noise of just the `power` that there is, which no level can fool.
float coherent_evidence(Complex sample, float error, float noise, float power)
{
    return std::clamp(std::log(power / noise) + std::norm(sample) / power - error / noise,
                      -2 * most_evidence, 2 * most_evidence);
}

} // namespace

Lock::Lock(const Language& language, bool quadrature, int width, const SyncEstimate& estimate,
           Position first)
    : d_language(language), d_quadrature(quadrature), d_delay(quadrature ? qpsk_delay : bpsk_delay),
      d_amplitude(estimate.amplitude), d_oscillator(estimate.freq),
      d_clock(first_instant(estimate, first)), d_differential(quadrature, estimate.freq),
      d_search(language, quadrature, width)
{
}

void Lock::catch_up(const History& history, std::vector<Symbol>& confirmed)
{
    while (!d_squelch.has_closed()) {
        const Position position = std::llround(d_clock.instant(d_taken - d_decided));
        if (position + filter_reach > history.end())
            return;
        take(history, position);
        if (d_taken <= look_ahead)
            continue;
        search();
        if (d_searched - d_decided <= d_delay)
            continue;
        if (d_decided % 64 == 0)
            d_meter.measure(history, position - d_delay * samples_per_symbol / 2, estimate(),
                            false);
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
        d_oscillator.advance(position - at(d_taken - 1).position);
    const double freq = d_oscillator.freq(), phase = d_oscillator.phase();
    const Complex peak = history.filtered(position, freq, phase);
    const bool is_weak =
        d_squelch.is_promising() && at(d_searched - 1).change.concentration < clean_concentration;
    float gain = d_inverse_agc.gain(history, position, freq, is_weak);
    const Complex windowed = history.windowed(position, freq, phase);
    // Next to the fall, the matched filter lets the loud side in, and the window does not.
    if (std::min(std::norm(peak / d_amplitude), std::norm(windowed / d_amplitude)) * gain * gain >
        10 * d_limiter.level()) {
        d_inverse_agc.cancel();
        gain = 1;
    }
    const auto scaled = [&](Complex value) {
        value = value / d_amplitude * gain;
        return std::norm(value) < 1e12f ? value : 0; // or its square would overflow further on
    };
    Observation& now = at(d_taken++);
    now.position = position;
    now.freq = freq;
    now.peak = scaled(peak);
    now.between =
        scaled(history.filtered(position - samples_per_symbol / 2, freq, phase - freq / 2));
    now.windowed = scaled(windowed);
}

void Lock::search()
{
    Observation& now = at(d_searched);
    float lasting_power = HUGE_VALF;
    for (int ahead = 0; ahead <= look_ahead; ++ahead)
        lasting_power = std::min(lasting_power, std::norm(at(d_searched + ahead).peak));
    now.is_onset = d_limiter.rise_to(lasting_power);
    d_since_onset = now.is_onset ? 0 : d_since_onset + 1;
    now.whitened = d_limiter.limit(whiten(), d_squelch.is_promising());
    now.isolated = isolate();
    now.change = d_differential.detect(now.isolated, now.freq);

    const float noise = expected_noise();
    const bool is_differential = suits_differential(now, noise);
    TrackerGains gains = d_squelch.is_promising() ? d_fading.gains() : waiting;
    if (is_differential && gains.alpha < catching_up.alpha)
        gains = catching_up;
    gains.alpha = std::max(gains.alpha, 1.f / (d_since_onset + 1));
    d_search.extend(now.whitened, noise, is_differential ? &now.change : nullptr, gains);
    now.chance_of_one = NAN;
    at(d_searched - Search::soft_age).chance_of_one = d_search.chance_of_one();
    if (now.change.concentration > clean_concentration) {
        d_clock.allow_any_period();
        correct_clock(d_searched, differential_transition());
    }
    d_error_power += (d_search.error() - d_error_power) / 8;
    ++d_searched;
    steer(is_differential);
}

Complex Lock::whiten() const
{
    Complex white = 0;
    for (int ahead = look_ahead; ahead >= 0; --ahead)
        white = at(d_searched + ahead).peak - overlap * white;
    return white;
}

// A zero-forcing equaliser, except next to a step in the level, where the matched filter lets the
// loud side drown the quiet one.
Complex Lock::isolate() const
{
    const auto peak = [&](int ahead) { return at(d_searched + ahead).peak; };
    const auto louder = [&](int apart) {
        return std::max(std::norm(peak(-apart)), std::norm(peak(apart)));
    };
    const Complex windowed = at(d_searched).windowed;
    if (std::max({louder(1) / 9, louder(2) / 60, louder(3) / 600}) > std::norm(windowed))
        return windowed;
    return equalise(d_searched);
}

Complex Lock::equalise(std::int64_t symbol) const
{
    return at(symbol).peak - overlap * (at(symbol - 1).peak + at(symbol + 1).peak);
}

bool Lock::suits_differential(const Observation& now, float noise)
{
    if (!now.change.is_usable()) {
        d_search_selector.fall_back();
        return false;
    }
    float error = HUGE_VALF, differential = -HUGE_VALF, power = 1e-13f;
    for (int quarter = 0; quarter < 4; quarter += d_quadrature ? 1 : 2) {
        error =
            std::min(error, std::norm(d_search.best().path.error(now.whitened, turns[quarter])));
        differential = std::max(differential, now.change.log_likelihood_ratio(turns[quarter]));
    }
    for (int ahead = 0; ahead <= look_ahead; ++ahead)
        power += std::norm(at(d_searched + ahead).peak) / (look_ahead + 1);
    d_search_selector.weigh(coherent_evidence(now.whitened, error, noise, power), differential);
    return d_search_selector.prefers_differential();
}

float Lock::expected_noise() const
{
    // The decided symbols, which tell the noise, are a second old or not there yet.
    const bool knows_noise = d_decided >= power_symbols && d_squelch.is_promising();
    const float level = d_limiter.level();
    const float noise = knows_noise ? std::min(d_fading.noise(), level) : 0.4f * level;
    // Too little would narrow the search just when it has lost its way.
    const float bounded = std::clamp(noise, 0.8f * d_error_power, 4 * d_error_power);
    return std::max(bounded, 1e-2f * level) + 1e-12f;
}

void Lock::steer(bool is_differential)
{
    const float power = std::norm(d_search.best().path.gain);
    d_gain_power += (power - d_gain_power) / 64;
    if (is_differential && d_differential.has_moved()) {
        d_oscillator.steer(d_differential.offset(), quick_settling);
    } else if (d_squelch.is_promising() || at(d_searched - 1).change.is_usable()) {
        // Against the usual power, so that the wild turns in a fade count for little.
        const float usual = std::max(std::min(d_gain_power, 2 * d_limiter.level()), power / 2);
        d_oscillator.steer(d_search.turn() / (usual + 1e-12f) / (2 * M_PI), slow_settling);
    } else {
        d_oscillator.reset();
    }
}

void Lock::decide(std::vector<Symbol>& confirmed)
{
    const int age = d_searched - d_decided - 1;
    const std::uint64_t bits = d_search.best().bits >> age;
    const Complex step = phase_step(bits, d_quadrature, d_search.best().mirrored >> age & 1);
    const bool bit = bits & 1;
    d_search.commit(age);

    const Observation& now = at(d_decided);
    const float power = surrounding_power();
    const Complex gain = d_fading.gain();
    const Transition transition = coherent_transition(step);
    note_level(step, power);
    const float evidence = evidence_for(step, bit, power);
    const float proof = proof_for(step, evidence, power);
    add_to_score(evidence);

    const bool is_differential = d_decision_selector.prefers_differential();
    const bool is_timed = now.change.concentration > clean_concentration;
    if (d_squelch.is_promising() && !is_differential && !is_timed)
        correct_clock(d_decided, transition);

    const Complex coherent_step =
        (now.whitened - gain * overlap) * std::conj(gain) / std::max(std::norm(gain), power / 2);
    const Complex received = is_differential ? now.change.turn : coherent_step;
    const int byte = d_language.advance(d_reader, bit);
    d_squelch.hear(
        {now.position, now.freq, received, evidence, proof, confidence_in(bit, byte), byte, bit},
        d_impostors.suspected(), confirmed);
    d_clock.tick();
    if (d_squelch.is_promising())
        d_clock.age(is_differential);
    ++d_decided;
}

// Before the symbol being decided or after it, whichever is less: next to an over, the noise.
float Lock::surrounding_power() const
{
    const auto lesser_side = [&](int symbols) {
        return std::min(mean_power(d_decided + 1 - symbols, d_decided + 1),
                        mean_power(d_decided, d_decided + symbols));
    };
    // In a short gap both sides are loud, and anything quiet would pass for a good prediction.
    const float wide = lesser_side(power_symbols), near = lesser_side(5);
    return near < wide / 6 ? near : wide;
}

void Lock::note_level(Complex step, float power)
{
    const Observation& now = at(d_decided);
    if (now.is_onset) {
        d_squelch.hear_onset();
        d_impostors.hear_onset();
    }
    if (now.change.concentration > clean_concentration &&
        mean_power(d_decided, d_decided + 3) < std::norm(at(d_decided - 2).whitened) / 10)
        d_squelch.hear_fall();
    if (d_squelch.is_promising())
        return;
    d_fading.expect_signal(power);
    d_impostors.expect_signal();
    if (now.is_onset)
        d_fading.start_from(now.whitened * std::conj(step),
                            mean_power(d_decided, d_decided + power_symbols));
}

// Nats for PSK31 against noise, by the signal and the language together.
float Lock::evidence_for(Complex step, bool bit, float power)
{
    const Observation& now = at(d_decided);
    const float error = d_fading.hear(now.whitened, step);
    float evidence = coherent_evidence(now.whitened, error, d_fading.noise(), power);
    if (now.change.is_usable())
        evidence = d_decision_selector.weigh(evidence, now.change.log_likelihood_ratio(step));
    else
        d_decision_selector.fall_back();
    const float chance_of_one = d_language.chance_of_one(d_reader);
    evidence += std::log(bit ? chance_of_one : 1 - chance_of_one);
    return now.is_onset ? 0 : std::clamp(evidence, -most_evidence, most_evidence);
}

// In a character: that in its weakest bit, since errors come in bursts.
float Lock::confidence_in(bool bit, int byte)
{
    const float chance_of_one = at(d_decided).chance_of_one;
    const float chance = std::isnan(chance_of_one) ? 1 : bit ? chance_of_one : 1 - chance_of_one;
    const float confidence = std::min(d_confidence, chance);
    // The gap that ends one character also begins the next.
    d_confidence = byte >= 0 || d_reader.is_idling() ? chance : confidence;
    return confidence;
}

float Lock::proof_for(Complex step, float evidence, float power)
{
    const float scale =
        1 / std::sqrt(std::max(power, mean_power(d_decided - 1, d_decided + 1) / 3));
    d_impostors.hear_samples(scale * equalise(d_decided - 1), scale * at(d_decided).between,
                             scale * equalise(d_decided));

    constexpr double noise_bandwidth = 0.73; // of the filters, in baud rates
    const double gain = double(d_inverse_agc.lasting_gain()) / d_amplitude;
    const double floor = noise_bandwidth * d_meter.noise() * gain * gain;
    const float level = mean_power(d_decided - power_symbols, d_decided + power_symbols) / floor;
    return d_impostors.weigh(step, evidence, level);
}

// At the wrong frequency, idling can pass for a carrier or for QPSK, though not between the
// symbols.
void Lock::add_to_score(float evidence)
{
    const float weight =
        d_squelch.hears_carrier() ? 0 : std::max(1 - d_impostors.incoherence() / 2, 0.f);
    d_run = std::max(d_run + std::min(evidence, weight * evidence), 0.f);
    d_score = std::max(d_score, d_run);
}

float Lock::mean_power(std::int64_t first, std::int64_t end) const
{
    first = std::max<std::int64_t>(first, 0);
    end = std::min(end, d_searched);
    float total = 0;
    for (std::int64_t symbol = first; symbol < end; ++symbol)
        total += std::norm(at(symbol).whitened);
    return total / (end - first) + 1e-13f;
}

Lock::Transition Lock::coherent_transition(Complex step) const
{
    const Complex gain = d_fading.gain(), between = at(d_decided).between;
    return {between - pulse_middle * gain * (step + 1.f), gain * (step - 1.f),
            d_fading.noise() + 0.05f * std::norm(gain)};
}

// Gardner's timing error, from the samples alone. A step in the level makes it count for little.
Lock::Transition Lock::differential_transition() const
{
    const Observation& now = at(d_searched);
    const Complex from = at(d_searched - 1).isolated, to = now.isolated;
    const float power = std::max({std::norm(from), std::norm(to), std::norm(now.between)}) + 1e-13f;
    const float imbalance = std::abs(std::norm(to) - std::norm(from));
    return {now.between - pulse_middle * (from + to), to - from,
            power * (0.05f + 1 / now.change.concentration) + 4 * imbalance * imbalance / power};
}

void Lock::correct_clock(std::int64_t symbol, const Transition& transition)
{
    const auto [error, change, usual_noise] = transition;
    const Complex lead = error * std::conj(change);
    // A sample that is far from what was expected, as at a crash, counts for little.
    const float noise = std::max(usual_noise, std::norm(error) / 4) + 1e-12f;
    const double weight = 2 * pulse_slope * pulse_slope * std::norm(change) / noise;
    const int ahead = symbol - d_decided;
    const double rounding = at(symbol).position - d_clock.instant(ahead);
    d_clock.correct(ahead, weight * rounding - 2 * pulse_slope * lead.real() / noise, weight);
}

} // namespace gr::modemkit::psk31
