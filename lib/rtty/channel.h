// What one hypothesis knows of the channel: a multiple-model Kalman filter for each tone's complex
// gain. Eight models of fading and phase noise run side by side, each weighted by how well it has
// predicted lately. They range from a coherent detector to the textbook's energy detector.
//
// Between observations a gain fades as a first-order Gauss-Markov process, and is turned by a
// phase error with a von Mises distribution.
#pragma once

#include "common/simd.h"
#include "rtty/tone_filters.h"

namespace gr::modemkit::rtty
{

class Channel
{
public:
    Channel() = default; // with no values, so that arrays of them cost nothing
    explicit Channel(float signal_power);

    // Field by field: the compiler's own copy uses a string instruction that is five times slower.
    Channel(const Channel& channel) { *this = channel; }
    Channel& operator=(const Channel& channel);

    // Takes in a stretch of one tone, over which the other's phase slips by `slip`. Returns the
    // log-likelihood ratio against noise.
    float observe(Tone tone, const Observation& observation, Complex slip);

    // In square radians.
    void blur_phase(Tone tone, float variance) { d_gains[tone].phase_variance += variance; }

    // The weight of the models that count on the phase, from 0 to 1.
    float coherence() const { return sum(d_weights * Models::load(uses_phase)); }

private:
    static constexpr int models = 8;
    using Models = simd::Reals<models>;
    using Phasors = simd::Complexes<models>;

    // The models: four from steady to disturbed, two of flutter, keying jitter, and energy alone.
    // The share of a gain's power that is renewed in a bit:
    static constexpr float fading[] = {0.001f, 0.004f, 0.015f, 0.05f, 0.2f, 0.55f, 0.01f, 0.02f};
    // The phase noise in square radians, for each bit and for each change of tone:
    static constexpr float bit_noise[] = {0, 0, 0, 0, 0, 0, 0.002f, 0.5f};
    static constexpr float edge_noise[] = {0, 0, 0, 0, 0, 0, 0.25f, 20};
    // The share of a phase correction that goes to the frequency, in radians a bit:
    static constexpr float loop_gain[] = {0.015f, 0.03f, 0.05f, 0.08f, 0.05f, 0, 0.02f, 0};
    static constexpr float uses_phase[] = {1, 1, 1, 1, 0, 0, 1, 0};

    static constexpr float switching = 0.002f;    // the chance in a bit that another model holds
    static constexpr float shared_drift = 0.5f;   // of one tone's correction, given to the other
    static constexpr float drift_leak = 0.004f;   // in a bit; the oscillators follow lasting drift
    static constexpr float greatest_drift = 0.5f; // radians a bit
    static constexpr float greatest_peak = 5;
    static constexpr float least_phase_variance = 1e-3f;

    struct Gain {
        Phasors mean;
        Models variance, phase_variance;
        Models drift; // radians a bit
    };

    static Models exp_of_negative(const Models& x);
    static Models inverse_square_of_scaled_i0(const Models& x);
    static void predict(Gain& gain, const Observation& observation);
    Models correct(Tone tone, const Observation& observation);

    ByTone<Gain> d_gains;
    Models d_weights;
    Tone d_last_tone;
};

inline Channel::Channel(float signal_power) : d_weights(1.f / models), d_last_tone(mark)
{
    d_gains.fill({Phasors::all(0), signal_power, 0, 0});
}

MODEMKIT_INLINE Channel& Channel::operator=(const Channel& channel)
{
    for (Tone tone : tones) {
        Gain& to = d_gains[tone];
        const Gain& from = channel.d_gains[tone];
        to.mean = from.mean;
        to.variance = from.variance;
        to.phase_variance = from.phase_variance;
        to.drift = from.drift;
    }
    d_weights = channel.d_weights;
    d_last_tone = channel.d_last_tone;
    return *this;
}

// Good to 1 % down to exp(-15), and never quite zero.
MODEMKIT_INLINE Channel::Models Channel::exp_of_negative(const Models& x)
{
    const Models part = max(x, -60) * (1 / 64.f);
    Models result = 1 + part * (1 + part * (0.5f + part * (1 / 6.f)));
    for (int squaring = 0; squaring < 6; ++squaring)
        result = result * result;
    return result;
}

// (exp(x) / I0(x))², with Bessel's I0, by a fit that is good to 7 %.
MODEMKIT_INLINE Channel::Models Channel::inverse_square_of_scaled_i0(const Models& x)
{
    return 1 + 2 * x * (1 + 2.2f * x) / (1 + 0.7f * x);
}

MODEMKIT_INLINE void Channel::predict(Gain& gain, const Observation& observation)
{
    const Models half_renewed = Models::load(fading) * (observation.bits / 2);
    // A gain far above the signal's power means that the receiver's AGC has turned it down.
    const Models excess = max(norm(gain.mean) * (1 / (greatest_peak * observation.signal)), 1);
    const Models kept = 1 / (excess * (1 + half_renewed * (1 + half_renewed)));
    const Models angle = gain.drift * observation.bits, square = angle * angle;
    const Phasors turn = {1 - square * (0.5f - square * (1 / 24.f)),
                          angle * (1 - square * (1 / 6.f))};
    gain.mean = gain.mean * turn * kept;
    gain.variance = observation.signal + kept * kept * (gain.variance - observation.signal);
    gain.phase_variance += Models::load(bit_noise) * observation.bits;
    gain.drift = gain.drift * (1 - drift_leak * observation.bits);
}

// Returns each model's likelihood ratio, over the greatest that any could have.
MODEMKIT_INLINE Channel::Models Channel::correct(Tone tone, const Observation& observation)
{
    Gain& gain = d_gains[tone];
    const Phasors observed = Phasors::all(observation.mean);
    const Models precision = 1 / (gain.variance + observation.noise);

    // The phase error's distribution is von Mises again after the observation.
    const Models prior = 1 / (gain.phase_variance + least_phase_variance);
    Phasors posterior = observed * conj(gain.mean) * (2 * precision);
    posterior.re += prior;
    const Models concentration = sqrt(norm(posterior)) + 1e-6f;
    const Models exponent =
        concentration - prior - (norm(gain.mean) + std::norm(observation.mean)) * precision;
    const Models likelihood =
        observation.noise * precision * exp_of_negative(exponent) *
        sqrt(inverse_square_of_scaled_i0(prior) / inverse_square_of_scaled_i0(concentration));

    const Models kalman_gain = gain.variance * precision, kept = 1 - kalman_gain;
    const Models inverse = 1 / concentration;
    // I1 / I0: an uncertain phase lets noise pass for amplitude.
    const Models alignment = concentration / (0.5f + sqrt(concentration * concentration + 2.25f));
    const Phasors predicted = gain.mean;
    gain.mean = predicted * posterior * (kept * inverse) + observed * (kalman_gain * alignment);
    gain.variance = gain.variance * kept;
    gain.phase_variance = min(kept * kept * inverse, gain.phase_variance);

    const Models turned =
        (gain.mean * conj(predicted)).im / (norm(predicted) + gain.variance + least_power);
    const Models correction = Models::load(loop_gain) * min(max(turned, -1), 1);
    gain.drift = min(max(gain.drift + correction, -greatest_drift), greatest_drift);
    Models& other_drift = d_gains[other(tone)].drift;
    other_drift =
        min(max(other_drift + correction * shared_drift, -greatest_drift), greatest_drift);
    return likelihood;
}

MODEMKIT_INLINE float Channel::observe(Tone tone, const Observation& observation, Complex slip)
{
    if (tone != d_last_tone)
        d_gains[tone].phase_variance += Models::load(edge_noise);
    d_last_tone = tone;
    for (Gain& gain : d_gains)
        predict(gain, observation);
    d_gains[other(tone)].mean = d_gains[other(tone)].mean * slip;

    const Models joint = d_weights * correct(tone, observation);
    const float total = sum(joint) + 1e-35f, switched = switching * observation.bits;
    d_weights = joint * ((1 - switched) / total) + switched / models;
    return std::norm(observation.mean) / observation.noise + std::log(total);
}

} // namespace gr::modemkit::rtty
