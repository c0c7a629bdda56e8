// Follows one over from its first frame to its last, and holds frames back while they are in doubt.
#pragma once

#include "cohpsk/acquisition.h"
#include "cohpsk/equaliser.h"
#include "cohpsk/squelch.h"
#include "cohpsk/tracker.h"
#include "common/queue.h"

namespace gr::modemkit::cohpsk
{

class Lock
{
public:
    // A frame and where its first pulse starts. The frame's `time` is left to the caller.
    struct Placed {
        Frame frame;
        double position;
    };

    Lock(const Carriers& carriers, const Baseband& baseband, MatchedFilter& filter,
         const Acquisition& start);

    // Reads one more frame, if its samples are there.
    bool advance();

    // The next frame, once it is decoded and the pilots after it are confirmed.
    std::optional<Placed> release();

    bool has_released() const { return d_released > 0; }
    bool lost() const { return d_squelch.lost(); }

    // True when no search could find anything better.
    bool beyond_doubt() const;

    // Whether a frame at this position and mistuning belongs to the signal being followed.
    bool follows(double position, float offset_hz) const;

    bool yields_to(const Acquisition& rival) const;

private:
    template <typename Rows>
    Rows read();

    // Of the frame whose pilots were read last.
    double frame_position() const { return d_tracker.position() - pilot_rows * row_length; }

    const Carriers& d_carriers;
    const Baseband& d_baseband;
    Tracker d_tracker;
    Equaliser::Pilots d_pilots;
    Squelch d_squelch;
    Equaliser d_equaliser;
    Queue<double, Equaliser::look_ahead + 1> d_positions; // of the frames in the equaliser
    Queue<Placed, Squelch::longest_doubt + 1> d_held;
    std::int64_t d_read = 0, d_confirmed = 0, d_released = 0; // frames
};

} // namespace gr::modemkit::cohpsk
