#include "morse/matched_filter.h"

#include "morse/likelihood.h"

namespace gr::modemkit::morse
{

namespace
{

using Row = std::vector<float>;

// In a weaker signal the model of fast fading lets in more noise than it saves marks.
constexpr float least_fading_snr = 22;                            // in a dit
constexpr float least_corner_hz = 0.2f, least_even_corner_hz = 2; // the second at a steady strength
constexpr float fading_hysteresis = 0.2f;                         // nats a mark

// A mark may be weaker than its neighbours predict, or a fade would take an over's last dits.
constexpr float dip = 0.55f, dip_doubt = 0.1f, dip_cost = 1.5f; // of the amplitude; nats
constexpr float least_dip_snr = 14;                             // in a dit

constexpr float faintest_slope = 0.3f; // its SNR in a dah

} // namespace

MatchedFilter::MatchedFilter(Baseband baseband, const Signal& signal, const Marks& marks)
    : d_baseband(std::move(baseband)), d_signal(signal), d_gain(d_baseband, marks)
{
    const auto is_within = [&](const Mark& mark) { return mark.start >= d_baseband.from; };
    const int count = std::count_if(marks.begin(), marks.end(), is_within);
    if (count < 4 || signal.snr_in(d_baseband.dit()) < least_fading_snr)
        return;
    const Fading fading = fit_fading(d_baseband, d_gain.amplitude(), marks);
    if (fading.corner_hz > (d_gain.is_uneven() ? least_corner_hz : least_even_corner_hz) &&
        fading.llr + signal.fades * fading_hysteresis * count > d_gain.llr())
        d_fading = fading;
}

MarkScores MatchedFilter::score(Grid grid, int longest) const
{
    if (d_fading)
        return score_in_fading(d_baseband, d_gain.amplitude(), *d_fading, grid, longest);
    MarkScores scores(grid, longest);
    fill(scores, grid, longest);

    // Slopes take time, and show only in a strong signal. A dah is half the longest mark.
    const float dah = longest * grid.step / 2;
    const float weight = d_baseband.correlate(d_baseband.from, d_baseband.to).weight /
                         (d_baseband.to - d_baseband.from);
    if (d_gain.slope_variance() * weight * dah * square(dah) / 12 > faintest_slope)
        add_slopes(scores, d_gain.slope_variance() * square(grid.step), grid, longest);
    allow_phase_steps(scores, grid, longest);
    return scores;
}

Signal MatchedFilter::measure(const Marks& marks) const
{
    const float noise = d_baseband.noise_between(marks);
    return {Detection::matched_filter, d_signal.hz + d_baseband.mistuning_hz(marks),
            noise > 0 ? noise : d_signal.noise, square(d_gain.amplitude() * d_baseband.scale()),
            d_fading.has_value()};
}

MODEMKIT_SIMD void MatchedFilter::fill(MarkScores& table, Grid grid, int longest) const
{
    const int frames = grid.frames;
    Row re(frames), im(frames), weight(frames), amplitude(frames), doubt(frames);
    Row mean_re(frames), mean_im(frames), variance(frames);
    Expectation expected{};
    for (int t = 0; t < frames; ++t) {
        const Correlation seen = d_baseband.correlate(grid.tick(t), grid.tick(t + 1));
        if (t % 3 == 0) // it changes slowly, and is slow to work out
            expected = d_gain.at(grid.tick(t + 1));
        re[t] = seen.sum.real(), im[t] = seen.sum.imag(), weight[t] = seen.weight;
        amplitude[t] = expected.strength.mean.real(), doubt[t] = expected.strength.variance;
        mean_re[t] = expected.phasor.mean.real(), mean_im[t] = expected.phasor.mean.imag();
        variance[t] = expected.phasor.variance;
    }

    const bool allows_dips =
        !d_gain.is_coherent() && d_signal.snr_in(d_baseband.dit()) > least_dip_snr;

    // The sums over a mark that starts at each frame, made one frame longer in each round.
    Row sum_re(frames), sum_im(frames), sum_weight(frames);
    for (int length = 1; length <= std::min(longest, frames); ++length) {
        float* scores = table.by_start(length);
        const int last = length - 1, middle = length / 2, starts = frames - last;
#pragma omp simd
        for (int t = 0; t < starts; ++t) {
            sum_re[t] += re[t + last], sum_im[t] += im[t + last], sum_weight[t] += weight[t + last];
            scores[t] = noncoherent_llr(square(sum_re[t]) + square(sum_im[t]), sum_weight[t],
                                        amplitude[t + middle], doubt[t + middle]);
        }
        if (allows_dips) {
#pragma omp simd
            for (int t = 0; t < starts; ++t) {
                const float weaker = dip * amplitude[t + middle];
                const float llr =
                    noncoherent_llr(square(sum_re[t]) + square(sum_im[t]), sum_weight[t], weaker,
                                    dip_doubt * square(weaker));
                scores[t] = std::max(+scores[t], llr - dip_cost);
            }
        }
        if (!d_gain.is_coherent())
            continue;
#pragma omp simd
        for (int t = 0; t < starts; ++t) {
            const float x = mean_re[t + middle], y = mean_im[t + middle];
            const float coherent =
                coherent_llr(square(sum_re[t]) + square(sum_im[t]), sum_weight[t],
                             sum_re[t] * x + sum_im[t] * y, x * x + y * y, variance[t + middle]);
            const float jumped = scores[t] - phase_jump_cost;
            scores[t] = coherent > jumped ? coherent : jumped;
        }
    }
}

// In a deep fade the gain passes through zero. A dah that spans the moment adds up to nothing, and
// would be read as two dits if the gain could not slope within a mark.
MODEMKIT_SIMD void MatchedFilter::add_slopes(MarkScores& table, float variance, Grid grid,
                                             int longest) const
{
    const int frames = grid.frames;
    Row re(frames), im(frames), weight(frames);
    for (int t = 0; t < frames; ++t) {
        const Correlation seen = d_baseband.correlate(grid.tick(t), grid.tick(t + 1));
        re[t] = seen.sum.real(), im[t] = seen.sum.imag(), weight[t] = seen.weight;
    }

    // As in fill(), with moments about the first frame of the mark.
    Row sum_re(frames), sum_im(frames), sum_weight(frames, 1e-9f);
    Row moment_re(frames), moment_im(frames), moment_weight(frames), inertia(frames);
    for (int length = 1; length <= std::min(longest, frames); ++length) {
        float* scores = table.by_start(length);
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
            scores[t] += coherent_llr(energy, leverage, 0, 0, variance);
        }
    }
}

// If the pitch wanders, a long mark adds up to less than its halves do. So a mark may be two halves
// with any phases, and each of those again. Otherwise such a dah would be read as dits.
MODEMKIT_SIMD void MatchedFilter::allow_phase_steps(MarkScores& table, Grid grid, int longest) const
{
    const float cost = d_gain.phase_step_cost();
    for (int length = 4; length <= std::min(longest, grid.frames); ++length) {
        const int half = length / 2;
        const float *early = table.by_start(half), *late = table.by_start(length - half) + half;
        float* scores = table.by_start(length);
#pragma omp simd
        for (int t = 0; t <= grid.frames - length; ++t)
            scores[t] = std::max(+scores[t], early[t] + late[t] - cost);
    }
}

} // namespace gr::modemkit::morse
