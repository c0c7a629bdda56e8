// The last half minute of input, and what can be said of it without reading any Morse.
#pragma once

#include "morse/canceller.h"
#include "morse/spectrogram.h"

#include <deque>
#include <optional>

namespace gr::modemkit::morse
{

// The energy density of one edge of a keyed carrier of power 1, at so many Hz from it.
inline float click_spectrum(float hz)
{
    constexpr float corner_hz = 150; // of an edge that takes 5 ms
    return 1 / (square(2 * float(M_PI) * hz) * (1 + square(square(hz / corner_hz))));
}

class History
{
public:
    static constexpr Tick span = ticks(30);
    using Coarse = Spectrogram<32, span>; // 16 Hz and 64 ms
    using Fine = Spectrogram<128, span>;  // 4 Hz and 256 ms

    // The input comes all as it was heard, or all through the canceller.
    void push(Complex sample);
    void push(const CleanSample& sample);
    bool is_cleaned() const { return !d_blanking.empty(); }
    Tick now() const { return d_count / 2; }

    // Makes it as if the channel had always been tuned higher, by so many coarse bins.
    void retune(int steps);

    const Coarse& coarse() const { return d_coarse; }
    const Fine& fine() const { return d_fine; }

    // From the sample with that index on. They are zero outside what is kept.
    std::vector<Complex> samples(std::int64_t first, std::size_t count) const;

    // The same as the canceller has mended them, if there is one.
    std::vector<Complex> clean_samples(std::int64_t first, std::size_t count) const;

    // The least noise there can be at this moment, going by the whole channel. It follows static
    // and a receiver's AGC, and ignores tones.
    float passing_noise(Tick tick) const;

    // The same for each tick up to the present.
    std::vector<float> passing_noises(Tick from) const;

    // For each tick: the key clicks that signals beside `hz` make there, as a noise power.
    // Behind the canceller, it is instead all the noise that is left.
    std::vector<float> splatter(Tick from, float hz) const;

    float calm_noise(Tick from) const; // its lower quartile since then

    // The end of anything since `from` that is vastly louder than all the seconds after it.
    std::optional<Tick> find_blast(Tick from) const;

private:
    void take_spectra(const Complex* for_fine);
    void measure_floor();
    float plateau() const;

    std::vector<Complex> d_samples =
        std::vector<Complex>(Fine::size); // with silence before the first
    std::int64_t d_first = -Fine::size, d_count = 0;
    Coarse d_coarse;
    Fine d_fine;
    std::deque<float> d_floors, d_passing; // one for each coarse spectrum
    float d_last_crash = 0;

    // From the canceller, if there is one.
    std::vector<Complex> d_mended = d_samples, d_whitened = d_samples;
    std::vector<float> d_blanking; // for each tick
};

} // namespace gr::modemkit::morse
