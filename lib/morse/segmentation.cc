#include "morse/segmentation.h"

namespace gr::modemkit::morse
{

namespace
{

const float dit_prior = std::log(dit_share), dah_prior = std::log(1 - dit_share);
const float space_prior = std::log(space_share), gap_prior = std::log(1 - space_share);

struct Step {
    float score = impossible;
    int length = 0; // frames
};

// A score for each frame, with room on both sides so that no loop need look out for the ends.
class Row
{
public:
    Row(int frames, int lead) : d_lead(lead), d_scores(lead + frames + simd::width, impossible) {}
    float& operator[](int t) { return d_scores[d_lead + t]; }
    const float& operator[](int t) const { return d_scores[d_lead + t]; }

private:
    int d_lead;
    std::vector<float> d_scores;
};

// The best score with which each thing ends at each frame.
class Search
{
public:
    Search(const Durations& durations, const MarkScores& scores)
        : d_durations(durations), d_scores(scores),
          d_marks(durations.grid.frames, std::max(durations.dahs.last, durations.gaps.last)),
          d_carriers(d_marks), d_spaces(d_marks), d_gaps(d_marks),
          d_characters(durations.grid.frames + 1, impossible)
    {
        const int longest = durations.dahs.last;
        std::vector<float> marks(longest + 1, impossible),
            gaps(durations.gaps.last + 1, impossible);
        for (int length = 1; length <= longest; ++length)
            marks[length] =
                std::max(durations.dahs.scores[length] + dah_prior,
                         length <= durations.dits.last ? durations.dits.scores[length] + dit_prior
                                                       : impossible);
        for (int length = 1; length <= durations.gaps.last; ++length)
            gaps[length] = durations.gaps.scores[length] + gap_prior;

        float paused = impossible;
        for (int t = 0; t <= durations.grid.frames; ++t) {
            if (t % simd::width == 0)
                take_long_steps(t, marks, gaps);
            const bool may_start = scores.may_start(t), may_end = scores.may_end(t);
            float mark = may_end ? d_marks[t] : impossible;
            float gap = may_start ? d_gaps[t] : impossible;
            for (int length = 1; (may_start || may_end) && length < simd::width; ++length) {
                if (may_end && length <= longest)
                    mark = std::max(mark, d_gaps[t - length] + marks[length] + scores(t, length));
                if (may_start && length <= durations.gaps.last)
                    gap = std::max(gap, d_marks[t - length] + gaps[length]);
            }
            d_marks[t] = mark;
            d_carriers[t] = t == 0 && durations.passage.starts_in_carrier()
                                ? 0
                                : std::max(d_carriers[t], first_piece(t).score);
            d_characters[t] = std::max(mark + space_prior, d_carriers[t]);
            d_spaces[t] = durations.after_space(d_characters, t, paused, may_start);
            d_gaps[t] = std::max(d_spaces[t], gap);
        }
    }

    Marks trace_back() const;

private:
    // Steps of eight frames or more start before any of the next eight, so they are taken at once.
    void take_long_steps(int t, const std::vector<float>& marks, const std::vector<float>& gaps)
    {
        const int longest = marks.size() - 1;
        Lanes mark = impossible, gap = impossible, carrier = impossible;
        for (int length = simd::width; length <= longest; ++length) {
            const Lanes llrs = d_scores.from_end(t, length);
            mark = max(mark, Lanes::load(&d_gaps[t - length]) + marks[length] + llrs);
            if (length > longest / 2)
                carrier =
                    max(carrier, Lanes::load(&d_carriers[t - length]) + llrs - carrier_piece_cost);
        }
        for (int length = simd::width; length < int(gaps.size()); ++length)
            gap = max(gap, Lanes::load(&d_marks[t - length]) + gaps[length]);
        mark.store(&d_marks[t]), gap.store(&d_gaps[t]), carrier.store(&d_carriers[t]);
    }

    template <typename Score>
    static Step best_of(int first, int last, Score score)
    {
        Step best;
        for (int length = first; length <= last; ++length)
            if (const float total = score(length); total > best.score)
                best = {total, length};
        return best;
    }

    Step mark(int t, const Lengths& kind) const
    {
        return best_of(kind.first, std::min(t, kind.last), [&](int length) {
            return d_gaps[t - length] + kind.scores[length] + d_scores(t, length);
        });
    }

    Step gap(int t) const
    {
        const Lengths& gaps = d_durations.gaps;
        return best_of(gaps.first, std::min(t, gaps.last), [&](int length) {
            return d_marks[t - length] + gaps.scores[length] + gap_prior;
        });
    }

    // A carrier starts with a piece as long as the longest dah.
    Step first_piece(int t) const
    {
        const int length = d_durations.dahs.last;
        return t < length ? Step{}
                          : Step{d_spaces[t - length] + d_scores(t, length) - carrier_cost, length};
    }

    Step next_piece(int t) const
    {
        const int longest = d_durations.dahs.last;
        return best_of(std::max(longest / 2 + 1, simd::width), std::min(t, longest),
                       [&](int length) {
                           return d_carriers[t - length] + d_scores(t, length) - carrier_piece_cost;
                       });
    }

    int character_before(int start) const;

    const Durations& d_durations;
    const MarkScores& d_scores;
    Row d_marks, d_carriers, d_spaces, d_gaps;
    std::vector<float> d_characters;
};

// The frame at which it ends, or 0 if there is none.
int Search::character_before(int start) const
{
    const Lengths& spaces = d_durations.spaces;
    const Step space = best_of(spaces.first, start, [&](int length) {
        return d_characters[start - length] +
               (length > spaces.last ? d_durations.pause : spaces.scores[length]);
    });
    return space.score > d_durations.opening(start) ? start - space.length : 0;
}

Marks Search::trace_back() const
{
    enum class After { character, element, piece };

    Marks marks;
    int t = std::max_element(d_characters.begin(), d_characters.end()) - d_characters.begin();
    float reached = d_characters[t];
    if (reached <= 0)
        return marks;
    for (After state = After::character; t > 0;) {
        const bool ends_character = state != After::element;
        const bool is_steady =
            state == After::piece || (ends_character && d_carriers[t] > d_marks[t] + space_prior);
        const Step one = is_steady ? first_piece(t) : mark(t, d_durations.dits);
        const Step other = is_steady ? next_piece(t) : mark(t, d_durations.dahs);
        const bool is_other = other.score + (is_steady ? 0 : dah_prior - dit_prior) > one.score;
        const int length = is_other ? other.length : one.length, start = t - length;
        if (length == 0)
            break;

        int earlier = start;
        if (is_steady && is_other)
            state = After::piece;
        else if (!is_steady && d_gaps[start] > d_spaces[start])
            state = After::element, earlier -= gap(start).length;
        else
            state = After::character, earlier = character_before(start);
        const float ended = state == After::piece     ? d_carriers[earlier]
                            : state == After::element ? d_marks[earlier]
                                                      : d_characters[earlier];
        const float before = earlier ? ended : 0, llr = d_scores(t, length);
        const Element element = is_steady  ? Element::steady
                                : is_other ? Element::dah
                                           : Element::dit;
        marks.push_back({d_durations.grid.tick(start), d_durations.grid.tick(t), element,
                         ends_character, ends_character && !is_steady ? 0 : -1, llr,
                         reached - before - llr});
        reached = before, t = earlier;
    }
    std::reverse(marks.begin(), marks.end());
    return marks;
}

} // namespace

MODEMKIT_SIMD Marks segment(const Durations& durations, const MarkScores& scores)
{
    return Search(durations, scores).trace_back();
}

} // namespace gr::modemkit::morse
