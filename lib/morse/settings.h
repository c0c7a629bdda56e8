// What differs between a decoder that is alone and one of many on a crowded band.
#pragma once

#include "morse/canceller.h"

namespace gr::modemkit::morse
{

struct Settings {
    Tick hop, easy_hop;      // between readings, and between those of a clear signal from a keyer
    Tick assess_every;       // for the quality of a signal that is followed
    Tick run_up;             // of decided marks, from which gain and noise are measured
    int learning_rounds;     // for a stranger
    bool has_coarse_frames;  // for a keyer, which a stranger is taken to have
    bool leaves_neighbours;  // to other decoders: it cancels them, and keeps to its own pitch
    bool reads_single_overs; // with little of the silence around them, where others take turns
};

constexpr Settings alone{ticks(0.4), ticks(0.8), ticks(0.8), ticks(4), 3, false, false, false};
constexpr Tick crowd_hop = Canceller::block / 2; // it reads each block as it comes
constexpr Settings in_crowd{crowd_hop, crowd_hop, ticks(2.4), 0, 2, true, true, true};

} // namespace gr::modemkit::morse
