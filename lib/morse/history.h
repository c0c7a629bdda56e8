// The last half minute of input, and what can be said of it without reading any Morse.
#pragma once

#include "morse/mark.h"

#include <array>
#include <deque>
#include <optional>

namespace gr::modemkit::morse
{

// A peak in the spectrum.
struct Line {
    float hz;
    float noise; // beside it, as the power of a tick
};

class History
{
public:
    static constexpr Tick span = ticks(30);

    void push(Complex sample);
    Tick now() const { return d_count / 2; }

    // Zero outside what is kept.
    Complex sample(std::int64_t index) const
    {
        const bool kept = index >= d_first && index < d_count;
        return kept ? d_samples[index - d_first] : Complex{};
    }

    // The least noise there can be at this moment, going by the whole channel. It follows static
    // and a receiver's AGC, and ignores tones.
    float passing_noise(Tick tick) const;

    // The most strongly keyed peak between two frequencies, if noise would hardly make it.
    std::optional<Line> find_line(Tick from, Tick to, float lowest_hz, float highest_hz) const;

    // The end of anything since `from` that is vastly louder than all the seconds after it.
    std::optional<Tick> find_blast(Tick from) const;

private:
    static constexpr int short_size = 32, short_hop = 16; // samples
    static constexpr int long_size = 128, long_hop = 64;
    using Spectrum = std::array<float, long_size>; // with 0 Hz in the middle

    template <int Size>
    std::array<float, Size> latest_spectrum() const;
    void measure_floor();

    std::vector<Complex> d_samples;
    std::int64_t d_first = 0, d_count = 0;
    std::deque<float> d_floors, d_passing; // one for each short hop
    float d_last_crash = 0;
    std::deque<Spectrum> d_spectra; // one for each long hop
};

} // namespace gr::modemkit::morse
