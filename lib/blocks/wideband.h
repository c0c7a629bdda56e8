// The arithmetic at a radio's own rate: a mixer, and polyphase filters that change the rate by a
// whole factor. GNU Radio's make a call for each output, which costs more than the filter does.
#pragma once

#include <atomic>
#include <complex>
#include <vector>

namespace gr::modemkit::wideband
{

using Sample = std::complex<float>;

// An oscillator whose phase is kept in double precision, and a multiplier.
class Mixer
{
public:
    void set_step(double radians) { d_wanted_step = radians; } // from any thread
    void mix(const Sample* input, std::size_t count, Sample* output);

private:
    std::atomic<double> d_wanted_step = 0;
    double d_step = 0, d_phase = 0;
    std::vector<Sample> d_turns; // of the first samples of a run, from its start
};

// Both filters take an odd number of symmetric taps, and have no delay: the first output is at the
// time of the first input. `lead()` more inputs must come before an input's own outputs do.

// Mixes, filters and keeps one sample in `factor`.
class Decimator
{
public:
    Decimator(int factor, const std::vector<float>& taps);

    std::size_t lead() const { return d_length / 2; }
    std::size_t most_input_for(std::size_t room) const { return room * d_factor; }
    std::size_t process(const Sample* input, std::size_t count, Sample* output);

    Mixer mixer;

private:
    const std::size_t d_factor, d_length;
    std::vector<float> d_taps; // each twice, for I and Q
    std::vector<Sample> d_held;
    std::size_t d_count; // of those that are in use
};

// Gives `factor` filtered samples for each one, and mixes.
class Interpolator
{
public:
    Interpolator(int factor, const std::vector<float>& taps);

    std::size_t lead() const { return d_lead; }
    std::size_t most_input_for(std::size_t room) const { return room / d_factor; }
    std::size_t process(const Sample* input, std::size_t count, Sample* output);

    Mixer mixer;

private:
    const std::size_t d_factor, d_lead, d_span; // the span is in inputs
    std::vector<float> d_taps;                  // by group of outputs, input, and I or Q of output
    std::vector<float> d_held;                  // each input, repeated to fill a group
    std::vector<Sample> d_filtered;
};

} // namespace gr::modemkit::wideband
