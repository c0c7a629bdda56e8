// Finds the suppressed subcarrier. Squaring the baseband removes the data and leaves a line at
// twice the mistuning, whose phase is read from a window around each segment. There is no loop
// that could lose its lock, and no use for a pilot.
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

    struct Look {
        Complex square = 0; // mean
        float power = 0;
    };

    void measure(Segment& segment);
    float usual_power() const;
    void correct(Segment& segment);
    int strongest(const Spectrum& spectrum);

    std::array<float, span> d_window;
    std::array<Spectrum, span> d_turns;
    std::deque<Segment> d_waiting;
    std::deque<Look> d_looks{span};
    simd::Reals<frequencies> d_strengths = 0;
    float d_phase = 0; // at the start of the next segment
};

} // namespace gr::modemkit::rds
