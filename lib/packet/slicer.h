// Clock recovery and decisions for one noncoherent lane: a second-order digital phase-locked loop
// on the zero crossings of the soft signal, which is sampled midway between them.
#pragma once

#include "packet/lanes.h"

namespace gr::modemkit::packet
{

// Envelopes are smooth, so every other sample will do.
constexpr int envelope_stride = 2;
constexpr int envelope_length = block_length / envelope_stride;
using Envelope = std::array<Reals, envelope_length>;

class Slicer
{
public:
    // `phase_gain` is the share of the timing error that each crossing corrects.
    explicit Slicer(float phase_gain = 0) : d_phase_gain(phase_gain) {}

    // `soft` is positive for the high tone, and starts at sample `first` of the audio.
    void slice(const Envelope& soft, int lane, std::int64_t first,
               std::vector<Decision>& decisions);

    // Eb/N0 as a ratio, judged by the opening of the eye. Distortion counts as noise.
    float snr() const { return d_amplitude * d_amplitude / d_variance; }

private:
    void follow_crossing(float phase);
    Decision decide(float soft, std::int64_t end);

    float d_phase_gain;
    float d_last = 0;                      // soft value
    float d_phase = 0;                     // bits since the last decision
    float d_clock_offset = 0;              // the share by which the sender's bit rate is high
    float d_amplitude = 0, d_variance = 1; // of the soft values at the decisions, without sign
};

} // namespace gr::modemkit::packet
