// Automatic frequency control for a strong signal: follows its peak through the spectrogram.
#pragma once

#include "morse/history.h"

namespace gr::modemkit::morse
{

class PitchTrack
{
public:
    // Starts where a peak was last at `hz`, and works both ways. Without a peak, it stays at `hz`.
    PitchTrack(const History& history, Tick from, float hz);

    float at(Tick tick) const; // Hz

private:
    Tick d_first = 0; // the moment of the first pitch
    std::vector<float> d_pitches;
};

} // namespace gr::modemkit::morse
