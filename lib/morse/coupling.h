// Whether the power at other frequencies keeps step with the marks, by linear regression.
//
// Frequency-shift keying sends elsewhere whenever it is not sending here. Speech, and the sidebands
// of any wide signal, come and go together. A keyed carrier does neither.
#pragma once

#include "morse/detector.h"
#include "morse/history.h"

namespace gr::modemkit::morse
{

struct Coupling {
    float opposed = 0, in_step = 0; // 0 for no sign of it, and 1 for no doubt
    bool is_sideband = false;       // a far stronger tone comes only with the marks
};

Coupling measure_coupling(const History& history, Tick from, const Signal& signal,
                          const Marks& marks);

} // namespace gr::modemkit::morse
