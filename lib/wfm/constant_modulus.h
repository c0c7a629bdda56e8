// The least-squares constant-modulus algorithm (LS-CMA), with momentum and a prior.
//
// FM leaves its transmitter with a constant envelope, and echoes and neighbours ripple it. So the
// filter's output, with its envelope made flat, serves as the training signal: each step moves the
// taps towards the Wiener filter for that signal.
#pragma once

#include "wfm/samples.h"

namespace gr::modemkit::wfm
{

// How the taps did on a block before they had learnt from it.
struct Score {
    float dispersion; // with no credit for noise that a narrower band merely leaves out
    float mean_hz;
    float excitation; // 0 to 1: how much of its usual band the programme filled
};

class ConstantModulus
{
public:
    ConstantModulus();

    // Learns from a window of about unit power. `before` and `after` are its output by the old
    // taps and by the new, each with a mean envelope of 1.
    Score adapt(const Window& input, Block& before, Block& after);

    const Taps& taps() const { return d_taps; }

private:
    float apply(const Window& input, Block& output);
    float noise_gain() const;
    float excitation(Complex turn);
    Taps normal_matrix(const Window& input);
    Taps gradient(const Window& input, const Block& output, float prior_weight) const;

    Taps d_prior, d_taps, d_velocity{}, d_usual_autocorrelation{};
    Complex d_usual_turn = 0;
    float d_widest_spread = 0;
    int d_blocks = 0; // in the running means
};

} // namespace gr::modemkit::wfm
