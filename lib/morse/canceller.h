// Takes the neighbours, their key clicks and static out of a channel, a block at a time.
//
// By successive interference cancellation, the strongest keyed carrier is rebuilt mark by mark and
// subtracted, and then the next. What is left of them is at their edges, and is as brief as a click
// from outside the channel or a crash. A noise blanker removes all three, and the carriers that are
// wanted are put back.
#pragma once

#include "morse/mark.h"

namespace gr::modemkit::morse
{

struct CleanSample {
    Complex heard;
    Complex mended;   // what was blanked is interpolated, for signals near 0 Hz
    Complex whitened; // or instead the rest is scaled, so that the noise makes no line
    float noise;      // of the mended one at least, as the power of a tick
};

class Canceller
{
public:
    static constexpr int block = 480; // samples

    // Returns whether a block is ready. Its last samples are given out with the next.
    bool push(Complex sample);

    // Takes that block, and keeps the carriers that are between two pitches.
    std::vector<CleanSample> clean(float lowest_hz, float highest_hz);

    int zeros_to_flush() const; // after which all that was pushed has been in a block

    void retune(float hz); // as if the channel had always been tuned so much higher

    static constexpr int margin = 64, window = block + 2 * margin; // a mark may cross either end

private:
    std::vector<Complex> d_heard = std::vector<Complex>(2 * margin);
    int d_before_input = margin; // samples of the first block
};

} // namespace gr::modemkit::morse
