#include "packet/front_end.h"

#include <algorithm>

namespace gr::modemkit::packet
{

FrontEnd::FrontEnd(const CoherentLanes& settings)
{
    for (int lane = 0; lane < lanes; ++lane) {
        d_limit.set(lane, settings[lane].limit);
        for (int i = 0; i <= delay; ++i)
            d_taps[i].set(lane, settings[lane].taps.at(i));
    }
}

MODEMKIT_SIMD void FrontEnd::filter(const Audio& audio, Block& filtered)
{
    std::copy(d_audio.end() - (taps - 1), d_audio.end(), d_audio.begin());
    std::copy(audio.begin(), audio.end(), d_audio.begin() + taps - 1);
    for (int n = 0; n < block_length; ++n) {
        Reals sum = d_taps[delay] * d_audio[n + delay];
        for (int i = 0; i < delay; ++i)
            sum += d_taps[i] * (d_audio[n + i] + d_audio[n + taps - 1 - i]);
        filtered[n] = sum;
    }

    std::rotate(d_energies.begin(), d_energies.begin() + 1, d_energies.end());
    d_energies.back() = 0;
    for (const Reals& sample : filtered)
        d_energies.back() += sample * sample;
    Reals energy = 1e-30f;
    for (const Reals& each : d_energies)
        energy += each;
    const Reals gain = sqrt(d_energies.size() * block_length / 2.0f / energy);
    for (Reals& sample : filtered)
        sample = min(max(sample * gain, 0 - d_limit), d_limit);
}

} // namespace gr::modemkit::packet
