// The sensitive detector, for senders whose phase is continuous, as Bell 202 asks. It gains about
// 4 dB over deciding each bit alone.
#pragma once

#include "packet/front_end.h"
#include "packet/trellis.h"

namespace gr::modemkit::packet
{

class CoherentDetector
{
public:
    static constexpr int delay = FrontEnd::delay + Trellis::delay; // samples

    explicit CoherentDetector(const CoherentLanes& settings);

    void detect(const Audio& audio, Decisions& decisions);

    float snr(int lane) const { return d_trackers[lane].snr(); } // Eb/N0, as a ratio

private:
    FrontEnd d_front_end;
    Trellis d_trellis;
    std::array<Tracker, lanes> d_trackers;
    std::array<bool, lanes> d_repairs;
    std::vector<Branch> d_branches;
};

} // namespace gr::modemkit::packet
