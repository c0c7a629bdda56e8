// Feed-forward recovery of the suppressed subcarrier, after Viterbi and Viterbi. Squaring the
// baseband removes the data and leaves a line at twice the mistuning, whose phase is read from a
// window around each segment. There is no loop that could lose its lock, and no use for a pilot.
//
// A long window, at the frequency of the last second, is best in noise. A short one, at any
// frequency, takes over where it finds a much stronger line: the subcarrier is then wandering.
#pragma once

#include "rds/segment.h"

#include <deque>
#include <optional>

namespace gr::modemkit::rds
{

class Carrier
{
public:
    static constexpr int reach = 14; // segments either side: 0.15 s

    Carrier();

    // Gives the segment from `reach` calls ago, turned so that its signal is real.
    std::optional<Segment> push(const Segment& segment);

private:
    static constexpr int span = 2 * reach + 1;
    static constexpr int frequencies = 64; // over mistunings of ±22 Hz
    using Spectrum = simd::Complexes<frequencies>;
    using Window = std::array<float, span>;

    // A segment's means.
    struct Moments {
        Complex square = 0;
        float power = 0;
    };
    // Its size is 1 for a steady subcarrier without noise.
    struct Line {
        int frequency;
        Complex value;
    };

    void measure(Segment& segment);
    float usual_power() const;
    Spectrum spectrum_in(const Window& window, float usual, float& total_weight) const;
    Line find_line(float usual);
    void correct(Segment& segment);

    Window d_long_window{}, d_short_window{};
    std::array<Spectrum, span> d_turns;
    std::deque<Segment> d_waiting;
    std::deque<Moments> d_moments{span};
    simd::Reals<frequencies> d_strengths = 0;
    float d_phase = 0; // at the start of the next segment
};

} // namespace gr::modemkit::rds
