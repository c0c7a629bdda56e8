// Keeps the matched filter on the signal: follows its timing, its mistuning and its sample clock.
#pragma once

#include "cohpsk/matched_filter.h"

namespace gr::modemkit::cohpsk
{

class Tracker
{
public:
    Tracker(const Carriers& carriers, MatchedFilter& filter, double position, float offset_hz);

    Row next_row(const Baseband& baseband);

    // Where the next row's pulse starts.
    double position() const { return d_position; }
    float offset_hz() const { return d_offset_hz; }

    // `turn` is each carrier's pilots times the conjugate of the last frame's, over its noise.
    void correct_frequency(const Row& turn);
    void correct_timing(float rows_late);

private:
    const Carriers& d_carriers;
    MatchedFilter& d_filter;
    double d_position;
    float d_offset_hz;
    float d_clock_offset = 0; // the share by which the sample clock raises every frequency
    float d_usual_turn = 0;
    float d_frequency_updates = 0, d_timing_updates = 0; // they stop at 2^24, which does no harm
};

} // namespace gr::modemkit::cohpsk
