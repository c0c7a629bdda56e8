// The duration priors of the hidden semi-Markov model: a fist's marks and gaps, frame by frame.
#pragma once

#include "morse/detector.h"
#include "morse/fist.h"

namespace gr::modemkit::morse
{

constexpr float carrier_cost = 9, carrier_piece_cost = 3; // to start one, and to go on

// A stretch of the input that is to be read.
struct Passage {
    Tick from, to;
    const Mark* before; // the last mark up to there, if the signal has been going
    bool is_final;      // nothing follows; otherwise a character may run on beyond the end
    int step;           // ticks in a frame
    float blur;         // ticks to which the signal pins an edge down

    bool starts_in_carrier() const { return before && before->is_steady() && before->end == from; }
};

// The prior of each length in frames.
struct Lengths {
    int first, last;
    std::vector<float> scores;
};

class Durations
{
public:
    Durations(const Fist& sender, const Passage& stretch);

    float opening(int t) const; // for the first mark to start at frame t

    // The best score with which a character starts at frame t, given those with which one ends at
    // each earlier frame. `paused` carries the best of the long pauses from call to call.
    MODEMKIT_INLINE float after_space(const std::vector<float>& ends, int t, float& paused,
                                      bool may_start) const
    {
        if (t > spaces.last)
            paused = std::max(paused, ends[t - spaces.last - 1] + pause);
        if (!may_start)
            return impossible;
        const int longest = std::min(t, spaces.last);
        const float best = std::max(paused, largest_sum(&ends[t - longest],
                                                        &d_spaces_reversed[spaces.last - longest],
                                                        longest - spaces.first + 1));
        return best > 0 ? best : std::max(best, opening(t));
    }

    const Fist fist;
    const Passage passage;
    const Grid grid;
    const Lengths dits, dahs, gaps, spaces; // a space is a gap between characters
    const float pause;                      // for any longer one

private:
    Lengths lengths(Length kind, float least, float most) const;
    Lengths space_lengths() const;

    // In several lanes, since each comparison would otherwise wait for the one before it.
    MODEMKIT_INLINE static float largest_sum(const float* a, const float* b, int count)
    {
        float top = impossible;
        if (count < 2 * simd::width) {
            for (int i = 0; i < count; ++i)
                top = std::max(top, a[i] + b[i]);
            return top;
        }
        using Pair = simd::Reals<2 * simd::width>;
        const auto sums = [&](int i) { return Pair::load(a + i) + Pair::load(b + i); };
        Pair tops = sums(count - 2 * simd::width);
        for (int i = 0; i + 2 * simd::width < count; i += 2 * simd::width)
            tops = max(tops, sums(i));
        float lanes[2 * simd::width];
        tops.store(lanes);
#pragma omp simd reduction(max : top)
        for (int i = 0; i < 2 * simd::width; ++i)
            top = std::max(+top, +lanes[i]);
        return top;
    }

    const std::vector<float> d_spaces_reversed;
};

} // namespace gr::modemkit::morse
