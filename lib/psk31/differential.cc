#include "psk31/differential.h"

namespace gr::modemkit::psk31
{

namespace
{

constexpr int memory = 12;               // symbols
constexpr float least_coherence = 0.45f; // three standard deviations of what noise gives
constexpr float most_imbalance = 0.18f, steady_imbalance = 0.06f;
constexpr float most_concentration = 60; // an error of 7 degrees

} // namespace

PhaseChange DifferentialDetector::detect(Complex sample, double mixed_by)
{
    // Offsets that differ by a whole step of phase look the same.
    d_offset = std::remainder(d_freq - mixed_by, 1.0 / d_phases);
    d_freq = mixed_by + d_offset;

    const float power = std::norm(sample) + 1e-30f;
    const float imbalance = (power - d_previous_power) / (power + d_previous_power);
    sample /= std::sqrt(power);
    const Complex turn =
        sample * std::conj(d_previous) * std::polar(1.f, float(-2 * M_PI * d_offset));
    d_previous = sample;
    d_previous_power = power;
    const PhaseChange change = {turn, imbalance, concentration()};

    const Complex squared = turn * turn, unmodulated = d_phases == 4 ? squared * squared : squared;
    d_coherence += (unmodulated.real() - d_coherence) / memory;
    d_imbalance += (imbalance * imbalance - d_imbalance) / memory;
    track_frequency(unmodulated.imag() / (2 * M_PI * d_phases));
    return change;
}

bool DifferentialDetector::has_moved() const
{
    return std::abs(d_offset) > 0.02 + 1.2 * d_imbalance;
}

// An alpha-beta filter, as quick as the signal is clean. In noise it falls back on the oscillator.
void DifferentialDetector::track_frequency(float error)
{
    const float cleanness = std::max(d_coherence, 0.f);
    const float alpha = 0.1f + 0.3f * cleanness, beta = 0.4f * alpha * alpha * cleanness;
    const float leak = 0.1f * std::max(1 - cleanness / least_coherence, 0.f);
    d_drift += beta * error - (leak + 0.02f) * d_drift;
    d_freq += alpha * error + d_drift - leak * d_offset;
}

// A Gaussian error of variance v leaves a coherence of exp(-v phases² / 2).
float DifferentialDetector::concentration() const
{
    // QPSK's code corrects errors that leave no coherence. A steady level shows that it is not
    // noise.
    const bool is_coded_and_strong = d_phases == 4 && d_imbalance < steady_imbalance;
    if (!is_coded_and_strong && (d_coherence < least_coherence || d_imbalance > most_imbalance))
        return 0;
    const float variance = -2 * std::log(std::max(d_coherence, 0.25f)) / (d_phases * d_phases);
    return 1 / std::max({variance, d_imbalance, 1 / most_concentration});
}

} // namespace gr::modemkit::psk31
