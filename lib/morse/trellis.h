// The likeliest characters in a stretch of signal, by a semi-Markov Viterbi search: a state is a
// node of the code tree at the end of a mark or of a gap, and a step is a whole mark or gap.
#pragma once

#include "morse/durations.h"
#include "morse/lattice.h"

namespace gr::modemkit::morse
{

using PerNode = std::array<float, CodeTree::most_nodes>;

// The best scores with which things end at one frame. Only scores are kept: the way back is found
// by trying the steps again.
struct Column {
    Column() {} // the search fills it in, and zeroing it first would take a tenth as long

    PerNode mark, gap; // a gap at the root is one between characters
    float best_mark, best_gap;
    float steady; // a piece of a carrier
};

struct Choice {
    float score = impossible;
    int length = 0, node = 0;
    Element element = Element::steady;

    void consider(const Choice& other)
    {
        if (other.score > score)
            *this = other;
    }
};

class Trellis
{
public:
    // Searches. The arguments must outlive it.
    Trellis(const CodeTree& tree, const Durations& durations, const MarkScores& scores);

    // Every reading whose score is within `slack` of the best. This part is in traceback.cc.
    Lattice trace_back(float slack) const;

private:
    void search();
    bool after_mark(int t, const Lengths& lengths, float least, PerNode& result) const;
    void after_gap(int t, float least, PerNode& result) const;
    Choice best_piece(int t) const;
    Choice best_ending(int t) const;
    Choice best_mark(int t, int node) const;

    std::vector<int> peaks(const std::vector<float>& scores, float least) const;
    Marks trace_character(int t, Choice ending) const;
    std::vector<float> ways_into(int start) const;

    const CodeTree& d_tree;
    const Durations& d_durations;
    const Passage& d_passage;
    const Grid d_grid;
    const Lengths &d_dits, &d_dahs, &d_gaps, &d_spaces;
    const MarkScores& d_scores;
    std::vector<Column> d_columns;
    std::vector<float> d_characters; // the best score with which one ends at each frame
};

} // namespace gr::modemkit::morse
