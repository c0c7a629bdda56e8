// Whether a reading is Morse at all. This is the squelch.
#pragma once

#include "morse/station.h"

namespace gr::modemkit::morse
{

constexpr Tick longest_wait = ticks(12); // for a new signal to convince
constexpr float nearby_hz = 28;          // a line further off is another signal's
constexpr float to_resume = 12;          // evidence that a known station must show
constexpr float full_mark = 7;           // a score that leaves no doubt of a mark

// The score of marks, as far as it speaks for Morse.
float evidence(Marks::const_iterator first, Marks::const_iterator last);
float evidence(const Marks& marks);

// The mean prior of a mark: about -3 for clean Morse, and less for what only resembles it.
float neatness(const Marks& marks, Tick from);

bool is_convincing(const Station& station, const Desk& desk);

// Whether enough has been heard to know the speed and the spacing, or all that will come.
bool is_ripe(const Station& station, const Desk& desk);

} // namespace gr::modemkit::morse
