#include "psk31/impostors.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

namespace
{

constexpr int memory = 56, short_memory = 20; // symbols
constexpr int longest_text_run = 4;           // of one step, as a rule

// Nats a symbol. A strong signal of the right kind gives over 1.2 even in flutter, and 3 without.
constexpr float least_discount = 0.1f, discount_when_strong = 0.95f, most_discount = 1.7f;
constexpr float most_evidence = 3.5f, wrong_step = -3.5f;

} // namespace

void Impostors::hear_samples(Complex from, Complex between, Complex to)
{
    // PSK31 goes straight from one symbol to the next, which leaves only this share of the noise.
    constexpr float interpolation = 0.74f, share_of_noise = 0.257f;
    const float residual = std::norm(between - interpolation * (from + to)) / share_of_noise;
    const float power = (std::norm(from) + std::norm(to)) / 2;
    const float weight = 1 / std::max({power / 2, residual / 4, 1.f}); // against crashes
    d_heard = std::min(d_heard + 1, memory);
    d_residual += (weight * residual - d_residual) / d_heard;
    d_power += (weight * power - d_power) / d_heard;

    const Complex latest = to / std::sqrt(std::max(std::norm(to) / 2, 1.f));
    if (d_repeats < longest_text_run)
        for (int lag = 0; lag < lags; ++lag)
            d_autocorrelation[lag] +=
                (latest * std::conj(d_latest[lag]) - d_autocorrelation[lag]) / float(memory);
    std::copy_backward(d_latest.begin(), d_latest.end() - 1, d_latest.end());
    d_latest[0] = latest;
}

float Impostors::weigh(Complex step, float evidence, float level)
{
    // Any tone repeats its step, so only a change of step proves anything.
    d_repeats = step == d_step ? std::min(d_repeats + 1, memory) : 0;
    d_step = step;
    if (d_repeats)
        return 0;

    const float discount = discount_at(level);
    float proof = std::min(evidence, most_evidence) - discount;
    // The right variant has one such step in fifty or fewer, and a wrong one has one in six.
    if (evidence < wrong_step)
        proof -= 8 * discount;
    // BPSK has no quarter turns, so QPSK's other steps prove nothing while those fit badly.
    if (step.imag() != 0)
        d_quarter_proof += (proof - d_quarter_proof) / short_memory;
    if (d_quarter_proof < -0.6f)
        proof = std::min(proof, 0.f);
    d_mean_proof += (proof - d_mean_proof) / short_memory;
    return proof;
}

void Impostors::expect_signal()
{
    d_heard = std::min(d_heard, short_memory);
    d_mean_proof = d_quarter_proof = 0;
}

float Impostors::discount_at(float level) const
{
    // Where other signals hide the floor, a strong one still leaves little between its symbols.
    const float strength = std::max(level, 1 / (incoherence() + 1e-3f));
    const float for_strength =
        std::clamp(0.35f * std::log(strength) - 0.1f, least_discount, discount_when_strong);
    const float usual_incoherence = std::min(0.25f + 1 / strength, 0.55f);
    const float for_timing = 2 * std::max(incoherence() - usual_incoherence, 0.f);
    const float for_repetition = std::max(predictability() - 0.45f, 0.f);
    return std::min(for_strength + for_timing + for_repetition, most_discount);
}

// A tone half the baud rate away passes for idling at the symbols' peaks, but not between them.
bool Impostors::suspected() const
{
    return d_mean_proof < (incoherence() > 1.2f ? 0.2f : -0.5f);
}

// A measure of cyclostationarity. It is the noise's share of the power for PSK31 at this timing,
// about 1 for what has no symbol clock, and 2 for a tone half the baud rate away.
float Impostors::incoherence() const
{
    return d_residual / (d_power + 1e-12f);
}

// Text has nearly white symbols, and gives about 0.2. A few steady tones give over 1.
float Impostors::predictability() const
{
    float total = 0;
    for (const Complex correlation : d_autocorrelation)
        total += std::norm(correlation);
    return total;
}

} // namespace gr::modemkit::psk31
