// Data carrier detect (DCD) for one lane: it locks on a clean preamble, and holds while the signal
// stays clear and keyed. Speech and other modes can give a few flags, or an open eye, but not
// both in one lane.
#pragma once

#include <algorithm>

namespace gr::modemkit::packet
{

class CarrierLock
{
public:
    // `noise_snr` is the Eb/N0, as a ratio, that the lane reads on noise for 1 % of the time.
    explicit CarrierLock(float noise_snr = 0) : d_noise_snr(noise_snr) {}

    // For each block: the flags just heard in a row, the Eb/N0, and the changes of tone.
    void update(int flags, float snr, int changes)
    {
        d_steady_blocks = changes ? 0 : std::min(d_steady_blocks + 1, whistle_blocks);
        const bool starts = flags >= least_flags && snr > start_margin * d_noise_snr;
        const bool holds = d_is_locked && snr > d_noise_snr && d_steady_blocks < whistle_blocks;
        d_is_locked = starts || holds;
    }

    bool is_locked() const { return d_is_locked; }

private:
    static constexpr int least_flags = 4;       // noise gave at most three in ten minutes
    static constexpr float start_margin = 1.4f; // noise stayed under this for ten minutes
    static constexpr int whistle_blocks = 3;    // bit stuffing changes the tone within 7 bits

    float d_noise_snr;
    int d_steady_blocks = 0;
    bool d_is_locked = false;
};

} // namespace gr::modemkit::packet
