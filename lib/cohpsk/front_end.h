// From 8 kHz audio frequencies to baseband: blanks clicks, mixes 1500 Hz to zero, resamples by
// 3/10.
//
// The filter passes 540 to 2460 Hz. It stops DC and the negative image of real audio.
#pragma once

#include "cohpsk/baseband.h"
#include "cohpsk/frame.h"
#include "cohpsk/waveform.h"

#include <cstddef>

namespace gr::modemkit::cohpsk
{

class FrontEnd
{
public:
    static constexpr int block_length = 80; // 10 ms: whole cycles of the mixer and the resampler
    static constexpr int taps = 80;         // 75 dB down from 1440 Hz off centre
    static constexpr double delay = (taps / 2.0 - 1) / sample_rate; // s

    FrontEnd();

    // Takes samples up to the end of a block, which it then appends. Returns how many it took.
    std::size_t push(const std::complex<float>* samples, std::size_t count, Baseband& baseband);

private:
    static constexpr int up = 3, down = 10;
    static_assert(sample_rate * up == baseband_rate * down);

    void blank();
    void mix();
    void resample(Baseband& baseband) const;

    std::array<std::array<float, taps>, up> d_filters; // one for each fraction of a sample
    std::array<std::complex<float>, block_length> d_mixer;
    std::array<std::complex<float>, block_length> d_block{};
    std::size_t d_filled = 0;
    std::array<float, taps + block_length> d_re{}, d_im{}; // mixed: old samples, then the block
};

} // namespace gr::modemkit::cohpsk
