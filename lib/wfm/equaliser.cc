#include "wfm/equaliser.h"

#include <algorithm>

namespace gr::modemkit::wfm
{
namespace
{

constexpr float largest_sample = 1e12f, least_power = 1e-24f;

constexpr float clean_dispersion = 3e-4f; // that of an echo 32 dB down, or of that CNR
constexpr float dispersion_memory = 8;    // blocks

// Noise alone gains nothing. A few dB are not worth a switch, which turns the RDS subcarrier.
constexpr float engaging_gain_db = 7, least_gain_db = 3;
constexpr float gain_memory = 24;       // blocks
constexpr int most_fruitless = 60;      // blocks: 0.25 s
constexpr int rest = 1200;              // blocks: 5 s
constexpr float dispersion_to_wake = 2; // times that which the last trial could not cure

constexpr float neighbour_hz = 65e3f;  // most of the way to the nearest channel
constexpr float frequency_memory = 12; // blocks, so that a bass note does not count

float without_fault(float x)
{
    return std::abs(x) < largest_sample ? x : 0;
}

} // namespace

void Equaliser::process(const Complex* input, std::size_t count, std::vector<Complex>& output)
{
    const simd::FlushSubnormals quickly;
    while (count > 0) {
        const int taken = std::min<std::size_t>(count, window_size - d_filled);
        for (int n = 0; n < taken; ++n)
            d_window.set(d_filled + n,
                         {without_fault(input[n].real()), without_fault(input[n].imag())});
        d_filled += taken;
        input += taken;
        count -= taken;
        if (d_filled == window_size) {
            output.resize(output.size() + block_size);
            next_block(&*(output.end() - block_size));
            for (auto* part : {&d_window.re, &d_window.im})
                std::copy(part->begin() + block_size, part->end(), part->begin());
            d_filled = tap_count;
        }
    }
}

void Equaliser::flush(std::vector<Complex>& output)
{
    for (int n = 0; n < d_filled - main_tap; ++n) {
        Complex sample = d_window[main_tap + n];
        if (d_is_engaged && d_trial) {
            sample = 0;
            for (int k = 0; k < std::min(tap_count, d_filled - n); ++k)
                sample += d_trial->filter.taps()[k] * d_window[n + k];
        }
        output.push_back(sample);
    }
    *this = {};
}

void Equaliser::restart()
{
    d_trial.reset();
    d_is_engaged = false;
    d_blocks_to_rest = 0;
}

MODEMKIT_SIMD void Equaliser::next_block(Complex* output)
{
    for (int n = 0; n < block_size; ++n)
        output[n] = d_window[main_tap + n];
    const Envelope plain = envelope(d_window, main_tap);
    if (plain.power < least_power)
        return;
    if (is_worth_a_trial(plain.dispersion()) && !d_trial)
        d_trial.emplace();
    if (d_trial)
        equalise(plain, output);
}

bool Equaliser::is_worth_a_trial(float dispersion)
{
    d_usual_dispersion += (dispersion - d_usual_dispersion) / dispersion_memory;
    d_blocks_to_rest = std::max(d_blocks_to_rest - 1, 0);
    const bool is_worse = d_usual_dispersion > dispersion_to_wake * d_incurable_dispersion;
    return d_usual_dispersion > clean_dispersion && (d_blocks_to_rest == 0 || is_worse);
}

// Fades across the block from what was in use to what will be, since a step would click.
void Equaliser::equalise(const Envelope& plain, Complex* output)
{
    const float level = std::sqrt(plain.power);
    Window input = d_window;
    input.scale(1 / level);
    Block before, after;
    const Score score = d_trial->filter.adapt(input, before, after);
    if (!std::isfinite(score.dispersion + envelope(after).power))
        return restart(); // the level jumped by more than a float can follow

    const bool was_engaged = d_is_engaged;
    judge(score, plain.dispersion());
    if (!was_engaged && !d_is_engaged)
        return;
    for (int n = 0; n < block_size; ++n) {
        const Complex from = was_engaged ? before[n] * level : output[n];
        const Complex to = d_is_engaged ? after[n] * level : output[n];
        output[n] = from + (to - from) * ((n + 0.5f) / block_size);
    }
}

void Equaliser::judge(const Score& score, float plain_dispersion)
{
    Trial& trial = *d_trial;
    trial.mean_hz += (score.mean_hz - trial.mean_hz) / frequency_memory;
    if (std::abs(trial.mean_hz) > neighbour_hz) {
        trial.filter = {};
        trial.mean_hz = 0;
    } else if (std::abs(score.mean_hz) < neighbour_hz) {
        // An echo hardly shows in a pause, so a lack of gain then says little.
        const float gain_db = 10 * std::log10(plain_dispersion / score.dispersion);
        const bool is_lacking = gain_db < trial.gain_db && gain_db > -least_gain_db;
        const float weight = is_lacking ? score.excitation : 1;
        trial.gain_db += weight * (gain_db - trial.gain_db) / gain_memory;
    }

    d_is_engaged = trial.gain_db > (d_is_engaged ? least_gain_db : engaging_gain_db);
    trial.fruitless_blocks = trial.gain_db > least_gain_db ? 0 : trial.fruitless_blocks + 1;
    if (trial.fruitless_blocks > most_fruitless) {
        d_trial.reset();
        d_incurable_dispersion = d_usual_dispersion;
        d_blocks_to_rest = rest;
    }
}

} // namespace gr::modemkit::wfm
