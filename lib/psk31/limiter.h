// Takes the sting out of a static crash. What stays strong for longer is a new level.
#pragma once

#include "psk31/waveform.h"

namespace gr::modemkit::psk31
{

class Limiter
{
public:
    // Takes the least power of this symbol and the next few, and says if it is a new level.
    bool rise_to(float lasting_power)
    {
        const bool has_risen = lasting_power > headroom * d_level;
        d_level = has_risen ? lasting_power : d_level;
        return has_risen;
    }

    // Without a signal, the level is quicker to fall.
    Complex limit(Complex sample, bool has_signal)
    {
        const float power = std::norm(sample), ceiling = headroom * d_level;
        if (power > ceiling)
            sample *= std::sqrt(ceiling / power);
        const int memory = has_signal || power > d_level / 8 ? 32 : 8;
        d_level += (std::norm(sample) - d_level) / memory;
        return sample;
    }

    float level() const { return d_level; } // the samples' mean power

private:
    static constexpr float headroom = 6;

    float d_level = 0;
};

} // namespace gr::modemkit::psk31
