#include "wfm/constant_modulus.h"

#include "wfm/toeplitz.h"

#include <algorithm>

namespace gr::modemkit::wfm
{
namespace
{

constexpr int steps_per_block = 3;
constexpr float step_size = 1.5f, momentum = 0.6f;
constexpr int memory = 20; // blocks, of the usual autocorrelation and frequency

// The algorithm locks on to whichever station is the stronger at its output, so it starts with
// the middle of the channel alone.
constexpr float first_cutoff_hz = 60e3f;
// Where the signal says nothing, as beside the carrier of a silent station, the taps tend to this.
constexpr float prior_cutoff_hz = 105e3f;
constexpr int low_pass_reach = 8; // taps either side

constexpr float least_loading = 1e-4f; // of the power; it keeps the matrix from being singular
constexpr float full_spread = 0.1f;    // that of 17 kHz of rms deviation
constexpr float spread_decay = 0.998f; // a block: 2 s
constexpr float tiny = 1e-12f;

Taps low_pass(float cutoff_hz)
{
    Taps taps{};
    const double width = 2 * cutoff_hz / sample_rate;
    for (int k = 1 - low_pass_reach; k < low_pass_reach; ++k) {
        const double hann = (1 + std::cos(M_PI * k / low_pass_reach)) / 2;
        taps[main_tap + k] = hann * (k == 0 ? width : std::sin(M_PI * width * k) / (M_PI * k));
    }
    return taps;
}

// The mean turn from one sample to the next. Its angle is the mean frequency, and it falls short
// of 1 as the frequency spreads.
MODEMKIT_INLINE Complex mean_turn(const Block& signal)
{
    Lanes turns{0, 0};
    simd::Reals<lane_count> power = tiny;
    for (int n = 0; n + lane_count < block_size; n += lane_count) {
        turns += signal.load(n + 1) * conj(signal.load(n));
        power += norm(signal.load(n));
    }
    return sum(turns) / sum(power);
}

} // namespace

ConstantModulus::ConstantModulus()
    : d_prior(low_pass(prior_cutoff_hz)), d_taps(low_pass(first_cutoff_hz))
{
}

MODEMKIT_SIMD Score ConstantModulus::adapt(const Window& input, Block& before, Block& after)
{
    d_blocks = std::min(d_blocks + 1, memory);
    const float dispersion = apply(input, before), noise = dispersion / noise_gain();
    const Complex turn = mean_turn(before);
    const Score score{std::max(dispersion, noise), arg(turn) * sample_rate / float(2 * M_PI),
                      excitation(turn)};

    // The prior counts for as much as the noise, so a strong signal overrules it.
    Taps column = normal_matrix(input);
    column[0] += least_loading + noise + dispersion;
    const Toeplitz<tap_count> matrix(column);
    for (int step = 0; step < steps_per_block; ++step) {
        const Taps newton = matrix.solve(gradient(input, step == 0 ? before : after, noise));
        for (int k = 0; k < tap_count; ++k) {
            d_velocity[k] = momentum * d_velocity[k] + step_size * score.excitation * newton[k];
            d_taps[k] += d_velocity[k];
        }
        apply(input, after);
    }
    return score;
}

// Filters, scales the taps and the output to a mean envelope of 1, and gives the dispersion.
float ConstantModulus::apply(const Window& input, Block& output)
{
    filter(input, d_taps, output);
    const Envelope found = envelope(output);
    output.scale(1 / found.mean);
    for (Complex& tap : d_taps)
        tap /= found.mean;
    return found.dispersion();
}

float ConstantModulus::noise_gain() const
{
    float total = 0;
    for (const Complex tap : d_taps)
        total += norm(tap);
    return total;
}

// In a pause the flattest envelope comes from a filter that passes the carrier alone, which would
// ruin the next word. So the taps rest while the programme is narrower than it has lately been.
float ConstantModulus::excitation(Complex turn)
{
    // It is the spread around the usual frequency, so that a bass note counts too.
    d_usual_turn += (turn - d_usual_turn) / float(d_blocks);
    const float nearness = (turn * conj(d_usual_turn)).real() / (abs(d_usual_turn) + tiny);
    const float spread = std::clamp(1 - nearness, tiny, full_spread);
    d_widest_spread = std::max(spread, spread_decay * d_widest_spread);
    const float share = spread / d_widest_spread;
    return share * share;
}

// Its first column: the whole window's autocorrelation, which keeps the step stable, plus the usual
// one, which keeps it short at frequencies that this block happens to lack.
Taps ConstantModulus::normal_matrix(const Window& input)
{
    Signal<window_size + tap_count> padded;
    for (int n = 0; n < window_size; n += lane_count)
        padded.store(n, input.load(n));
    Taps column;
    for (int lag = 0; lag < tap_count; ++lag) {
        const Complex now = correlation(padded, input, lag);
        Complex& usual = d_usual_autocorrelation[lag];
        usual += (now - usual) / float(d_blocks);
        column[lag] = now + usual;
    }
    return column;
}

// Downhill, on the envelope's squared error plus the weighted squared distance from the prior.
Taps ConstantModulus::gradient(const Window& input, const Block& output, float prior_weight) const
{
    Block error;
    for (int n = 0; n < block_size; n += lane_count) {
        const Lanes y = output.load(n);
        error.store(n, y * (1 / sqrt(norm(y) + tiny) - 1));
    }
    Taps slope;
    for (int k = 0; k < tap_count; ++k)
        slope[k] = correlation(input, error, k) + prior_weight * (d_prior[k] - d_taps[k]);
    return slope;
}

} // namespace gr::modemkit::wfm
