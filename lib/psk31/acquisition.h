// Proposes where a signal might be. Whether one is there is settled by trying to decode it.
#pragma once

#include "psk31/history.h"

namespace gr::modemkit::psk31
{

constexpr int acquisition_symbols = 128;

// Looks at the input since `first`, or at its last `acquisition_symbols`, within half the baud
// rate of `centre`.
std::vector<SyncEstimate> propose(const History& history, Position first, double centre,
                                  bool quadrature);

} // namespace gr::modemkit::psk31
