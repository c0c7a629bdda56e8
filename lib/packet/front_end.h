// A band-pass filter, a feed-forward AGC and a clipper for each coherent lane. A clean signal comes
// out with peaks of 1.
#pragma once

#include "packet/lanes.h"

namespace gr::modemkit::packet
{

class FrontEnd
{
public:
    static constexpr int taps = 33;
    static constexpr int delay = taps / 2; // samples

    explicit FrontEnd(const CoherentLanes& settings);

    void filter(const Audio& audio, Block& filtered);

private:
    std::array<Reals, delay + 1> d_taps{}; // up to the middle: they are symmetric
    Reals d_limit{};
    std::array<float, taps - 1 + block_length> d_audio{}; // old samples, then the block
    // Of the last blocks. A short window forgets a strong station before the next one starts.
    std::array<Reals, 5> d_energies{};
};

} // namespace gr::modemkit::packet
