#include "morse/trellis.h"

namespace gr::modemkit::morse
{

namespace
{

constexpr float beam = 10;     // steps that are this much worse than the best are not taken
constexpr float hopeless = 15; // nor those that end this far below the best mark so far

// The best of some earlier columns, each raised by its own amount, for all nodes at once. Returns
// whether any reaches `least`.
template <typename Amount>
bool best_of(const Column* now, PerNode Column::* scores, float Column::* best, int first, int last,
             Amount amount, float least, PerNode& result)
{
    float top = impossible;
    for (int length = first; length <= last; ++length)
        top = std::max(top, now[-length].*best + amount(length));
    least = std::max(least, top - beam);
    PerNode found;
    found.fill(impossible);
    for (int length = first; length <= last && top >= least; ++length) {
        const float raise = amount(length);
        if (now[-length].*best + raise < least)
            continue;
        const PerNode& earlier = now[-length].*scores;
#pragma omp simd
        for (int node = 0; node < CodeTree::most_nodes; ++node)
            found[node] = std::max(+found[node], earlier[node] + raise);
    }
    result = found;
    return top >= least;
}

float largest(const PerNode& scores)
{
    float top = impossible;
#pragma omp simd reduction(max : top)
    for (int node = 0; node < CodeTree::most_nodes; ++node)
        top = std::max(+top, +scores[node]);
    return top;
}

} // namespace

Trellis::Trellis(const CodeTree& tree, const Durations& durations, const MarkScores& scores)
    : d_tree(tree), d_durations(durations), d_passage(durations.passage), d_grid(durations.grid),
      d_dits(durations.dits), d_dahs(durations.dahs), d_gaps(durations.gaps),
      d_spaces(durations.spaces), d_scores(scores), d_columns(d_grid.frames + 1),
      d_characters(d_grid.frames + 1, impossible)
{
    search();
}

// By the node that the mark leaves.
bool Trellis::after_mark(int t, const Lengths& lengths, float least, PerNode& result) const
{
    const auto amount = [&](int length) { return lengths.scores[length] + d_scores(t, length); };
    return best_of(&d_columns[t], &Column::gap, &Column::best_gap, lengths.first,
                   std::min(t, lengths.last), amount, least, result);
}

void Trellis::after_gap(int t, float least, PerNode& result) const
{
    const auto amount = [&](int length) { return d_gaps.scores[length]; };
    best_of(&d_columns[t], &Column::mark, &Column::best_mark, d_gaps.first,
            std::min(t, d_gaps.last), amount, least, result);
}

// A carrier starts with a piece as long as the longest dah. Its `node` is 1 if it goes on.
Choice Trellis::best_piece(int t) const
{
    Choice best;
    if (const int length = d_dahs.last; t >= length)
        best = {d_columns[t - length].gap[CodeTree::root] + d_scores(t, length) - carrier_cost,
                length, 0};
    for (int length = std::min(t, d_dahs.last); length > d_dahs.last / 2; --length)
        best.consider(
            {d_columns[t - length].steady + d_scores(t, length) - carrier_piece_cost, length, 1});
    return best;
}

// Its `length` is the row of the table, or -1 for a carrier.
Choice Trellis::best_ending(int t) const
{
    Choice best{d_columns[t].steady, -1};
    for (const auto& [node, symbol, score] : d_tree.endings)
        best.consider({d_columns[t].mark[node] + score, symbol, node});
    return best;
}

Choice Trellis::best_mark(int t, int node) const
{
    Choice best;
    for (const auto& [parent, child, element, score] : d_tree.branches) {
        if (child != node)
            continue;
        const Lengths& lengths = element == Element::dit ? d_dits : d_dahs;
        for (int length = lengths.first; length <= std::min(t, lengths.last); ++length)
            best.consider({d_columns[t - length].gap[parent] + lengths.scores[length] +
                               d_scores(t, length) + score,
                           length, parent, element});
    }
    return best;
}

MODEMKIT_SIMD void Trellis::search()
{
    const bool in_carrier = d_passage.starts_in_carrier();
    float paused = impossible, leader = 0;
    for (int t = 0; t <= d_grid.frames; ++t) {
        Column& column = d_columns[t];
        PerNode marks[2];
        const bool may_start = d_scores.may_start(t), may_end = d_scores.may_end(t);
        const bool ends_dit = may_end && after_mark(t, d_dits, leader - hopeless, marks[0]);
        const bool ends_dah = may_end && after_mark(t, d_dahs, leader - hopeless, marks[1]);
        column.mark.fill(impossible);
        column.best_mark = impossible;
        d_characters[t] = column.steady = t == 0 && in_carrier ? 0 : best_piece(t).score;
        if (ends_dit || ends_dah) {
            for (const auto& [parent, child, element, score] : d_tree.branches)
                column.mark[child] =
                    std::max(column.mark[child], marks[int(element)][parent] + score);
            column.best_mark = largest(column.mark);
            d_characters[t] = best_ending(t).score;
            leader = std::max(leader, column.best_mark);
        }

        const float space = d_durations.after_space(d_characters, t, paused, may_start);
        if (may_start)
            after_gap(t, leader - hopeless, column.gap);
        else
            column.gap.fill(impossible);
        column.gap[CodeTree::root] = space;
        column.best_gap = may_start ? largest(column.gap) : impossible;
    }
}

} // namespace gr::modemkit::morse
