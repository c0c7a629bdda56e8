// The last half minute of input, and what can be said of it without reading any Morse.
#pragma once

#include "morse/spectrogram.h"

#include <deque>
#include <optional>

namespace gr::modemkit::morse
{

class History
{
public:
    static constexpr Tick span = ticks(30);
    using Coarse = Spectrogram<32, span>; // 16 Hz and 64 ms
    using Fine = Spectrogram<128, span>;  // 4 Hz and 256 ms

    void push(Complex sample);
    Tick now() const { return d_count / 2; }

    // Makes it as if the channel had always been tuned higher, by so many coarse bins.
    void retune(int steps);

    const Coarse& coarse() const { return d_coarse; }
    const Fine& fine() const { return d_fine; }

    // Zero outside what is kept.
    Complex sample(std::int64_t index) const
    {
        const bool kept = index >= d_first && index < d_count;
        return kept ? d_samples[index - d_first] : Complex{};
    }

    // The least noise there can be at this moment, going by the whole channel. It follows static
    // and a receiver's AGC, and ignores tones.
    float passing_noise(Tick tick) const;

    float calm_noise(Tick from) const; // its lower quartile since then

    // The end of anything since `from` that is vastly louder than all the seconds after it.
    std::optional<Tick> find_blast(Tick from) const;

private:
    void measure_floor();
    float plateau() const;

    std::vector<Complex> d_samples =
        std::vector<Complex>(Fine::size); // with silence before the first
    std::int64_t d_first = -Fine::size, d_count = 0;
    Coarse d_coarse;
    Fine d_fine;
    std::deque<float> d_floors, d_passing; // one for each coarse spectrum
    float d_last_crash = 0;
};

} // namespace gr::modemkit::morse
