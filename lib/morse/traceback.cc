// The way back through the trellis, which finds the readings behind its scores.
#include "morse/trellis.h"

#include <limits>
#include <map>

namespace gr::modemkit::morse
{

namespace
{

constexpr float same_moment = 0.6f; // dits: closer ends of a character count as one
constexpr float forever = std::numeric_limits<float>::infinity();

} // namespace

// The places where a row of scores has a peak of at least `least`.
std::vector<int> Trellis::peaks(const std::vector<float>& scores, float least) const
{
    const int count = scores.size(),
              reach = std::max(1, int(same_moment * d_durations.fist.unit / d_passage.step));
    std::vector<int> found;
    for (int t = 0; t < count; ++t) {
        if (scores[t] < least)
            continue;
        const auto near = scores.begin() + std::max(0, t - reach);
        if (std::max_element(near, scores.begin() + std::min(count, t + reach + 1)) ==
            scores.begin() + t)
            found.push_back(t);
    }
    return found;
}

// The marks of a character, or the pieces of a carrier, that ends at frame t. The first one's
// `prior` lacks the score of the gap before it.
Marks Trellis::trace_character(int t, Choice ending) const
{
    const bool is_carrier = ending.length < 0;
    Marks marks;
    float reached = ending.score; // the path's score at the end of the mark being traced
    int node = ending.node;
    do {
        const Choice mark = is_carrier ? best_piece(t) : best_mark(t, node);
        if (mark.length == 0)
            return {};
        const int start = t - mark.length;
        node = mark.node;
        Choice gap{d_columns[start].gap[CodeTree::root]};
        float earlier = node == CodeTree::root ? gap.score : d_columns[start].steady;
        if (node != CodeTree::root && !is_carrier) {
            gap = {};
            for (int length = d_gaps.first; length <= std::min(start, d_gaps.last); ++length)
                gap.consider(
                    {d_columns[start - length].mark[node] + d_gaps.scores[length], length});
            earlier = d_columns[start - gap.length].mark[node];
        }
        const float llr = d_scores(t, mark.length);
        marks.push_back({d_grid.tick(start), d_grid.tick(t), mark.element, is_carrier, -1, llr,
                         reached - earlier - llr});
        reached = earlier;
        t = start - gap.length;
    } while (node != CodeTree::root && t > 0);
    marks.front().ends_character = true;
    marks.front().symbol = ending.length;
    std::reverse(marks.begin(), marks.end());
    return marks;
}

// For each frame, the best score with which a character ends there and the next starts at `start`.
std::vector<float> Trellis::ways_into(int start) const
{
    std::vector<float> scores(std::max(1, start - d_spaces.first + 1));
    for (int end = 1; end < int(scores.size()); ++end)
        scores[end] =
            d_characters[end] +
            (start - end > d_spaces.last ? d_durations.pause : d_spaces.scores[start - end]);
    scores[0] = start == 0 && d_columns[0].steady == 0 ? 0 : d_durations.opening(start);
    return scores;
}

// Works back from the end. Every choice other than the best uses up some of the slack.
Lattice Trellis::trace_back(float slack) const
{
    Lattice lattice;
    std::map<int, float, std::greater<>> slack_left; // by node
    std::vector<float> totals = d_characters;
    totals[0] = 0; // for reading nothing
    const float top = *std::max_element(totals.begin(), totals.end());
    for (const int end : peaks(totals, top - slack)) {
        slack_left[end] = slack - (top - totals[end]);
        lattice.exits.push_back(
            {end, d_passage.is_final ? forever : d_passage.to - d_grid.tick(end)});
    }

    for (const auto& [end, left] : slack_left) {
        if (end == 0)
            break;
        const auto follow = [&, end = end, left = left](const Choice& ending) {
            const float spare = left - (d_characters[end] - ending.score);
            Marks marks = spare >= 0 ? trace_character(end, ending) : Marks{};
            if (marks.empty())
                return;
            const Tick start = marks.front().start;
            const auto ways = ways_into((start - d_grid.from) / d_grid.step);
            const float best = *std::max_element(ways.begin(), ways.end());
            for (const int from : peaks(ways, best - spare)) {
                const float gap_score = ways[from] - totals[from];
                const float gap = from               ? start - d_grid.tick(from)
                                  : d_passage.before ? start - d_passage.before->end
                                                     : forever;
                lattice.arcs.push_back({from, end, gap, ending.score - best + gap_score, marks});
                lattice.arcs.back().marks.front().prior += gap_score;
                slack_left[from] = std::max(slack_left[from], spare - (best - ways[from]));
            }
        };
        follow({d_columns[end].steady, -1});
        for (const auto& [node, symbol, score] : d_tree.endings)
            if (const float total = d_columns[end].mark[node] + score;
                node != d_tree.unlisted || total == d_characters[end]) // it spells listed codes too
                follow({total, symbol, node});
    }
    std::reverse(lattice.arcs.begin(), lattice.arcs.end());
    return lattice;
}

} // namespace gr::modemkit::morse
