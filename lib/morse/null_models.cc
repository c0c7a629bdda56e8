#include "morse/null_models.h"

namespace gr::modemkit::morse
{

namespace
{

// Log-normal lengths: the medians are in dits.
constexpr float mark_medians[] = {0.6f, 1.1f, 1.7f, 3, 1, 3, 2, 0.6f};
constexpr float gap_medians[] = {0.6f, 1.1f, 1.7f, 3, 3, 1, 5, 1.8f};
constexpr float length_spread = 0.7f;

constexpr Tick noise_step = 2;
constexpr float onset_cost = 8; // for the noise to come and go

// As Fist::score() gives them, by length in frames.
std::vector<Variants> length_priors(const float* medians, int longest, const Durations& durations)
{
    const Passage& passage = durations.passage;
    const Variants centres = quick_log(Variants::load(medians) * durations.fist.unit);
    const float scale = std::log(passage.blur / (length_spread * std::sqrt(2 * float(M_PI))));
    std::vector<Variants> priors(longest + 1, impossible);
    for (int frames = 1; frames <= longest; ++frames) {
        const float length = quick_log(frames * passage.step);
        const Variants deviation = (length - centres) / length_spread;
        priors[frames] = scale - length - deviation * deviation / 2;
    }
    return priors;
}

} // namespace

MODEMKIT_SIMD std::vector<Variants> random_keying(const Durations& durations,
                                                  const MarkScores& scores, const Marks& marks)
{
    const Grid grid = durations.grid;
    const Mark* before = durations.passage.before;
    const int longest = durations.dahs.last;
    const auto mark_priors = length_priors(mark_medians, longest, durations);
    const auto gap_priors = length_priors(gap_medians, longest, durations);
    const Variants tail_slope = gap_priors[longest] - gap_priors[longest - 1];

    std::vector<Variants> mark_ends(grid.frames + 1, impossible), gap_ends = mark_ends,
                                                                  best = mark_ends;
    if (before && before->end == grid.from)
        mark_ends[0] = 0;
    Variants long_gap = impossible, paused = before ? durations.pause : 0;
    gap_ends[0] = paused, best[0] = 0;
    for (int t = 1; t <= grid.frames; ++t) {
        Variants mark = impossible, gap = impossible;
        for (int length = 1; length <= std::min(t, longest); ++length) {
            mark = max(mark, gap_ends[t - length] + mark_priors[length] + scores(t, length));
            gap = max(gap, mark_ends[t - length] + gap_priors[length]);
        }
        if (t >= longest) {
            mark = max(mark, mark_ends[t - longest] + (scores(t, longest) - carrier_piece_cost));
            long_gap = max(long_gap + tail_slope, mark_ends[t - longest] + gap_priors[longest]);
            paused = max(paused, mark_ends[t - longest] + durations.pause);
        }
        mark_ends[t] = mark, gap_ends[t] = max(gap, max(long_gap, paused));
        best[t] = max(best[t - 1], mark);
    }

    std::vector<Variants> at_marks;
    for (const Mark& mark : marks)
        at_marks.push_back(best[grid.frame(mark.end + Tick(durations.fist.unit / 2))]);
    return at_marks;
}

MODEMKIT_SIMD std::vector<Variants> narrow_noise(const Baseband& baseband, float amplitude,
                                                 Tick from, const Marks& marks)
{
    const Lapse step = Lapse::of(noise_step);
    GaussMarkov filter;
    Variants on = 0, off = 0; // the best scores with the noise there, and gone
    std::vector<Variants> at_marks;
    const Tick run_up = std::min<Tick>(from - baseband.from, ticks(1)) / noise_step * noise_step;
    for (Tick t = from - run_up; at_marks.size() < marks.size(); t += noise_step) {
        const Variants llr = filter.update(
            normalised(baseband.correlate(t, t + noise_step), amplitude * float(M_SQRT1_2)));
        filter.predict(step);
        if (t >= from) {
            on = max(on, off - onset_cost) + llr;
            off = max(off, on);
        }
        while (at_marks.size() < marks.size() && marks[at_marks.size()].end <= t + noise_step)
            at_marks.push_back(off);
    }
    return at_marks;
}

} // namespace gr::modemkit::morse
