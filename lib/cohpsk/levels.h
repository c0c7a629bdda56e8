// Each carrier's power and noise, which say how far it can be trusted.
#pragma once

#include "cohpsk/waveform.h"

namespace gr::modemkit::cohpsk
{

class Levels
{
public:
    Levels(const Carriers& carriers, const PerCarrier& power, const PerCarrier& noise);

    // Follows the power, and cuts a static crash down to the size of a large symbol.
    Row limit(const Row& row);

    // Takes the mean power, over one frame, of what the decisions leave unexplained.
    void learn_noise(const PerCarrier& residue);

    // One over the noise power.
    const PerCarrier& weights() const { return d_weights; }

private:
    PerCarrier interference() const;
    void weigh();

    const Carriers& d_carriers;
    PerCarrier d_power, d_noise, d_weights;
    float d_frames = 0;
};

} // namespace gr::modemkit::cohpsk
