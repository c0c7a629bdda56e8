// Proposes a pitch from the mean spectrum. Whether Morse is there is settled by reading it.
#pragma once

#include "morse/history.h"

namespace gr::modemkit::morse
{

// A peak in the spectrum.
struct Line {
    float hz;
    float noise; // beside it, as the power of a tick
    Tick onset;  // before which nothing was heard near it. That is known only of a strong one
};

// The most strongly keyed peak between two frequencies, if noise would hardly make it.
std::optional<Line> find_line(const History& history, Tick from, Tick to, float lowest_hz,
                              float highest_hz);

// The noise on either side of a signal, as the power of a tick.
float noise_beside(const History& history, Tick from, float hz);

// Whether nothing else that a wide filter on `hz` would pass is more than a trace beside it.
bool stands_alone(const History& history, Tick from, float hz);

// The middle of a hump that comes and goes as a whole, as auroral Morse does.
std::optional<float> find_hump(const History& history, Tick from, float lowest_hz,
                               float highest_hz);

} // namespace gr::modemkit::morse
