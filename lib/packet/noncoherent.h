// The textbook detector, for any sender: a mark filter and a space filter, their envelopes,
// automatic threshold correction (ATC), and a slicer.
//
// It remembers no phase, so the sender's may jump. Nor does it expect a tone at any one frequency:
// a tone need only be stronger in its own filter than the other tone is. Bit stuffing puts both
// tones into nearly every block, so each envelope's peaks and valleys there show its two levels,
// whatever the twist. The threshold lies midway between them, and each envelope is weighted by how
// far apart they are.
#pragma once

#include "packet/slicer.h"

namespace gr::modemkit::packet
{

class NoncoherentDetector
{
public:
    static constexpr int taps = 49;                       // enough to reject hum and CTCSS tones
    static constexpr int delay = taps / 2 + block_length; // samples: the ATC looks a block ahead

    explicit NoncoherentDetector(const NoncoherentLanes& settings);

    void detect(const Audio& audio, Decisions& decisions);

    float snr(int lane) const { return d_slicers[lane].snr(); } // Eb/N0, as a ratio

private:
    // Of the ATC's window, which is 27 ms: a few flags are preamble enough.
    static constexpr int window_blocks = 4;

    struct Tone {
        std::array<Complexes, taps / 2 + 1> filter; // up to the middle: the rest is conjugate
        Envelope envelope, ahead;                   // of the block to be sliced, and of the next
        std::array<Reals, window_blocks> peaks, valleys; // of each block, oldest first
    };

    void measure_envelopes(const Audio& audio);
    void limit();
    void correct_threshold(Envelope& soft);

    std::array<float, taps - 1 + block_length> d_audio{}; // old samples, then the block
    std::array<Tone, 2> d_tones{};
    Reals d_limits{}; // negative in the lanes with a limiter
    std::array<Slicer, lanes> d_slicers;
    std::int64_t d_first = -delay; // the sample of the audio at which the next slice starts
};

} // namespace gr::modemkit::packet
