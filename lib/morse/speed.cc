#include "morse/speed.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr int step = 2;           // ticks in a frame
constexpr float blur = 3;         // ticks
constexpr float pause_score = -8; // for a gap that is longer than any in the table
constexpr float commonest_wpm = 21, wpm_spread = 0.5f;

// The frames at which a mark may start, or end. Long marks and gaps are tried from fewer of them.
class Edges
{
public:
    void add(bool is_edge)
    {
        const int t = d_latest.size();
        d_latest.push_back(is_edge ? t : t ? d_latest.back() : -1);
    }

    template <typename Visit>
    void each_length(int t, int longest, Visit visit) const
    {
        for (int edge = d_latest[t - 1]; edge >= std::max(0, t - longest);) {
            visit(t - edge);
            const int next = edge - 1 - (t - edge) / 16;
            edge = next < 0 ? -1 : d_latest[next];
        }
    }

private:
    std::vector<int> d_latest; // for each frame
};

} // namespace

SpeedSearch::SpeedSearch(SpeedRange range)
    : d_marks(int(4 * range.longest_dit / step)), d_gaps(d_marks.size())
{
    for (int s = 0; s < speeds; ++s) {
        const float ratio = range.longest_dit / range.shortest_dit;
        d_dits[s] = range.shortest_dit * std::pow(ratio, (s + 0.5f) / speeds);
        Fist fist(d_dits[s]);
        fist.dit.spread = fist.gap.spread = 0.2f;
        const int longest = d_marks.size() - 1;
        const auto scores = [&](Length kind) { return fist.scores(kind, longest, step, blur); };
        const auto dits = scores(fist.dit), dahs = scores(fist.dah), gaps = scores(fist.gap);
        const auto spaces = fist.space_scores(longest, step, blur);
        for (int frames = 1; frames <= longest; ++frames) {
            d_marks[frames][s] = std::max(dits[frames] + std::log(dit_share),
                                          dahs[frames] + std::log(1 - dit_share));
            d_gaps[frames][s] = std::max(gaps[frames] + std::log(1 - space_share),
                                         spaces[frames] + std::log(space_share));
        }
    }
}

MODEMKIT_SIMD float SpeedSearch::best_dit(const Detector& detector, Tick from, Tick to) const
{
    const Grid grid{from, step, int(to - from) / step};
    const int longest = d_marks.size() - 1;
    const MarkScores scores = detector.score(grid, longest);

    // The best score with which a mark, or a gap, ends at each frame.
    std::vector<PerSpeed> mark_ends(grid.frames + 1), gap_ends(grid.frames + 1);
    PerSpeed best{}, paused{};
    Edges starts, ends;
    mark_ends[0].fill(impossible);
    for (int t = 1; t <= grid.frames; ++t) {
        PerSpeed mark, gap = paused;
        mark.fill(impossible);
        starts.add(scores.may_start(t - 1)), ends.add(scores.may_end(t - 1));
        if (scores.may_end(t))
            starts.each_length(t, longest, [&](int length) {
                const float llr = scores(t, length);
#pragma omp simd
                for (int s = 0; s < speeds; ++s)
                    mark[s] =
                        std::max(mark[s] + 0, gap_ends[t - length][s] + d_marks[length][s] + llr);
            });
        if (scores.may_start(t))
            ends.each_length(t, longest, [&](int length) {
#pragma omp simd
                for (int s = 0; s < speeds; ++s)
                    gap[s] = std::max(gap[s] + 0, mark_ends[t - length][s] + d_gaps[length][s]);
            });
        mark_ends[t] = mark, gap_ends[t] = gap;
        for (int s = 0; s < speeds; ++s) {
            best[s] = std::max(best[s], mark[s]);
            if (t > longest)
                paused[s] = std::max(paused[s], mark_ends[t - longest][s] + pause_score);
        }
    }
    for (int s = 0; s < speeds; ++s)
        best[s] -= square(std::log(wpm_of(d_dits[s]) / commonest_wpm) / wpm_spread) / 2;
    const int s = std::max_element(best.begin(), best.end()) - best.begin();
    if (s == 0 || s == speeds - 1)
        return d_dits[s];
    const float bend = 2 * best[s] - best[s - 1] - best[s + 1]; // of a parabola through the peak
    return d_dits[s] *
           std::pow(d_dits[1] / d_dits[0], (best[s + 1] - best[s - 1]) / (2 * bend + 1e-6f));
}

} // namespace gr::modemkit::morse
