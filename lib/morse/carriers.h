// Rebuilds the keyed carriers in a window of samples, without reading them: each mark is a tone
// with an amplitude and a phase of its own, fitted by least squares.
#pragma once

#include "morse/rows.h"

namespace gr::modemkit::morse
{

// Subtracts them from `samples`, strongest first. Returns the sum of those between two pitches.
// The strongest sample must be about 1.
rows::Samples subtract_carriers(rows::Samples& samples, float lowest_hz, float highest_hz);

} // namespace gr::modemkit::morse
