#include "morse/fast_fading.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr Tick fitting_step = 3;
constexpr float mark_cost = 4.5f; // roughly, the prior of any mark with its gap
constexpr int least_gap = 3;      // frames

} // namespace

MODEMKIT_SIMD Fading fit_fading(const Baseband& baseband, float amplitude, const Marks& marks)
{
    const Lapse step = Lapse::of(fitting_step);
    GaussMarkov coherent;
    Lanes scores[2] = {0, 0}; // by coherence
    Tick t = baseband.from;
    for (const Mark& mark : marks) {
        if (mark.start < baseband.from || mark.end > baseband.to)
            continue;
        coherent.predict(Lapse::of(std::max<Tick>(mark.start - t, 0)));
        GaussMarkov fresh;
        for (t = mark.start; t < mark.end; t += fitting_step) {
            const Correlation seen =
                normalised(baseband.correlate(t, std::min(t + fitting_step, mark.end)), amplitude);
            scores[0] += fresh.update(seen), scores[1] += coherent.update(seen);
            fresh.predict(step), coherent.predict(step);
        }
    }
    Fading best{0, false, impossible};
    for (const bool is_coherent : {false, true})
        for (int lane = 0; lane < simd::width; ++lane)
            if (scores[is_coherent][lane] > best.llr)
                best = {corners_hz[lane], is_coherent, scores[is_coherent][lane]};
    return best;
}

MODEMKIT_SIMD MarkScores score_in_fading(const Baseband& baseband, float amplitude, Fading fading,
                                         Grid grid, int longest)
{
    // The mark that starts at frame t has filter t modulo their number.
    const int groups = longest / simd::width + 1, count = groups * simd::width;
    std::vector<GaussMarkov> filters(groups);
    std::vector<Lanes> llrs(groups, 0);
    const Lapse step = Lapse::of(grid.step, fading.corner_hz);

    // The survivors come from a search that knows no lengths. It starts early, to know the gain.
    const int first = -std::min<Tick>(grid.from - baseband.from, ticks(0.5)) / grid.step;
    std::vector<GaussMarkov> ended(least_gap); // lane 0: the best mark's, for each recent frame
    std::vector<float> ended_scores(least_gap, impossible), start_scores(count, impossible);
    GaussMarkov survivor;
    float survivor_score = 0;

    MarkScores table(grid, longest);
    for (int t = first; t < grid.frames; ++t) {
        const int newest = (t - first) % count, slot = (t - first) % least_gap;
        if (fading.is_coherent && ended_scores[slot] > survivor_score) {
            survivor_score = ended_scores[slot];
            survivor = ended[slot];
            for (int i = 0; i < least_gap; ++i)
                survivor.predict(step);
        }
        if (t > first && fading.is_coherent) {
            int best = 0;
            float top = impossible;
            for (int i = 0; i < count; ++i)
                if (const float score = start_scores[i] + llrs[i / simd::width][i % simd::width];
                    score > top)
                    top = score, best = i;
            ended_scores[slot] = top - mark_cost;
            ended[slot].copy_lane(0, filters[best / simd::width], best % simd::width);
        }
        filters[newest / simd::width].copy_lane(newest % simd::width, survivor, 0);
        llrs[newest / simd::width].set(newest % simd::width, 0);
        start_scores[newest] = survivor_score;
        survivor.predict(step);

        const Correlation seen =
            normalised(baseband.correlate(grid.tick(t), grid.tick(t + 1)), amplitude);
        for (int group = 0; group < groups; ++group) {
            llrs[group] += filters[group].update(seen);
            filters[group].predict(step);
        }
        for (int length = 1, i = newest; length <= std::min(longest, t + 1);
             ++length, i = (i ? i : count) - 1)
            table.by_start(length)[t + 1 - length] = llrs[i / simd::width][i % simd::width];
    }
    return table;
}

} // namespace gr::modemkit::morse
