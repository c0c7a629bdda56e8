#include "morse/mark_scores.h"

namespace gr::modemkit::morse
{

MarkScores::MarkScores(const Strip& strip, const Gain& gain, Grid grid, int longest)
    : d_row(grid.frames + 1), d_scores((longest + 1) * d_row)
{
    fill(strip, gain, grid, longest);
}

MODEMKIT_SIMD void MarkScores::fill(const Strip& strip, const Gain& gain, Grid grid, int longest)
{
    using Row = std::vector<float>;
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

} // namespace gr::modemkit::morse
