#include "morse/mark_scores.h"

namespace gr::modemkit::morse
{

namespace
{

using Row = std::vector<float>;

constexpr float faintest_slope = 0.3f; // its SNR in a dah

} // namespace

MarkScores::MarkScores(const Strip& strip, const Gain& gain, Grid grid, int longest)
    : d_row(grid.frames + 1), d_scores((longest + 1) * d_row)
{
    fill(strip, gain, grid, longest);

    // Slopes take time, and show only in a strong signal. A dah is half the longest mark.
    const float dah = longest * grid.step / 2;
    const float weight = strip.look(strip.from, strip.to).weight / (strip.to - strip.from);
    if (gain.slope_variance() * weight * dah * square(dah) / 12 > faintest_slope)
        add_slopes(strip, gain.slope_variance() * square(grid.step), grid, longest);
}

MODEMKIT_SIMD void MarkScores::fill(const Strip& strip, const Gain& gain, Grid grid, int longest)
{
    const int frames = grid.frames;
    Row re(frames), im(frames), weight(frames), amplitude(frames), doubt(frames);
    Row mean_re(frames), mean_im(frames), variance(frames);
    Expectation expected{};
    for (int t = 0; t < frames; ++t) {
        const Look look = strip.look(grid.tick(t), grid.tick(t + 1));
        if (t % 3 == 0) // it changes slowly, and is slow to work out
            expected = gain.at(grid.tick(t + 1));
        re[t] = look.sum.real(), im[t] = look.sum.imag(), weight[t] = look.weight;
        amplitude[t] = expected.strength.mean.real(), doubt[t] = expected.strength.variance;
        mean_re[t] = expected.phasor.mean.real(), mean_im[t] = expected.phasor.mean.imag();
        variance[t] = expected.phasor.variance;
    }

    // The sums over a mark that starts at each frame, made one frame longer in each round.
    Row sum_re(frames), sum_im(frames), sum_weight(frames);
    for (int length = 1; length <= std::min(longest, frames); ++length) {
        float* scores = &d_scores[length * d_row + length];
        const int last = length - 1, middle = length / 2, starts = frames - last;
#pragma omp simd
        for (int t = 0; t < starts; ++t) {
            sum_re[t] += re[t + last], sum_im[t] += im[t + last], sum_weight[t] += weight[t + last];
            scores[t] = plain_score(square(sum_re[t]) + square(sum_im[t]), sum_weight[t],
                                    amplitude[t + middle], doubt[t + middle]);
        }
        if (!gain.is_coherent())
            continue;
#pragma omp simd
        for (int t = 0; t < starts; ++t) {
            const float x = mean_re[t + middle], y = mean_im[t + middle];
            const float coherent =
                coherent_score(square(sum_re[t]) + square(sum_im[t]), sum_weight[t],
                               sum_re[t] * x + sum_im[t] * y, x * x + y * y, variance[t + middle]);
            const float jumped = scores[t] - phase_jump_cost;
            scores[t] = coherent > jumped ? coherent : jumped;
        }
    }
}

// In a deep fade the gain passes through zero. A dah that spans the moment adds up to nothing, and
// would be read as two dits if the gain could not slope within a mark.
MODEMKIT_SIMD void MarkScores::add_slopes(const Strip& strip, float variance, Grid grid,
                                          int longest)
{
    const int frames = grid.frames;
    Row re(frames), im(frames), weight(frames);
    for (int t = 0; t < frames; ++t) {
        const Look look = strip.look(grid.tick(t), grid.tick(t + 1));
        re[t] = look.sum.real(), im[t] = look.sum.imag(), weight[t] = look.weight;
    }

    // As in fill(), with moments about the first frame of the mark.
    Row sum_re(frames), sum_im(frames), sum_weight(frames, 1e-9f);
    Row moment_re(frames), moment_im(frames), moment_weight(frames), inertia(frames);
    for (int length = 1; length <= std::min(longest, frames); ++length) {
        float* scores = &d_scores[length * d_row + length];
        const int last = length - 1, starts = frames - last;
        const float arm = last;
#pragma omp simd
        for (int t = 0; t < starts; ++t) {
            const float x = re[t + last], y = im[t + last], w = weight[t + last];
            sum_re[t] += x, sum_im[t] += y, sum_weight[t] += w;
            moment_re[t] += arm * x, moment_im[t] += arm * y, moment_weight[t] += arm * w;
            inertia[t] += arm * arm * w;
            const float centre = moment_weight[t] / sum_weight[t];
            const float energy = square(moment_re[t] - centre * sum_re[t]) +
                                 square(moment_im[t] - centre * sum_im[t]);
            const float leverage = std::abs(inertia[t] - centre * moment_weight[t]);
            scores[t] += coherent_score(energy, leverage, 0, 0, variance);
        }
    }
}

} // namespace gr::modemkit::morse
