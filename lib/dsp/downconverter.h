// Mixes a frequency down to 0 Hz, filters, and keeps one sample in so many.
#pragma once

#include <complex>
#include <vector>

namespace gr::modemkit::dsp
{

using Complex = std::complex<float>;

class Downconverter
{
public:
    // The taps are symmetric. Frequencies are in cycles a sample.
    Downconverter(const std::vector<float>& taps, std::size_t factor, double frequency);

    // Takes a multiple of the factor.
    std::vector<Complex> process(const Complex* samples, std::size_t count);

    // Moves up by so much, as if it had always been tuned there.
    void retune(double frequency);

private:
    const std::size_t d_held;  // samples before those of a call, that the filter needs
    std::vector<float> d_taps; // each twice, for I and Q, and then zeros up to whole registers
    std::vector<Complex> d_mixed;

    // The oscillator: within the samples of one output, and from output to output.
    double d_frequency = 0;
    std::vector<Complex> d_turns;
    std::complex<double> d_phasor = 1, d_leap = 1;
};

} // namespace gr::modemkit::dsp
