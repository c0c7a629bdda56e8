// Patterns that keep Morse's time and are not Morse.
#pragma once

#include "morse/mark.h"

namespace gr::modemkit::morse
{

constexpr int most_elements = 10; // in a character: an endless one is some other mode

// Whether several characters are longer than any that people mean to send.
bool is_rambling(const Marks& marks);

// Whether its marks are all alike within one character, or nearly all dits over many.
bool is_pulse_train(const Marks& marks);

// The highest autocorrelation of the keying at a short lag that fits in many times. It is near 1
// for the idling of a data mode and for the lines of a picture, and below 0.4 for most text.
float repetition(const Marks& marks);

} // namespace gr::modemkit::morse
