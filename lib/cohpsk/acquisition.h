// Follows the search's candidate back in time to the first frame of its over.
#pragma once

#include "cohpsk/matched_filter.h"
#include "cohpsk/search.h"

namespace gr::modemkit::cohpsk
{

struct Acquisition {
    double position; // of the first frame
    float offset_hz;
    float score;             // see Recognition
    PerCarrier power, noise; // rough, from the pilots alone
};

constexpr int longest_look_back = 32; // frames

// Goes back no further than `earliest`. Gives nothing if the pilots do not bear the candidate out.
std::optional<Acquisition> acquire(const Candidate& candidate, double earliest,
                                   const Carriers& carriers, const Baseband& baseband,
                                   MatchedFilter& filter);

} // namespace gr::modemkit::cohpsk
