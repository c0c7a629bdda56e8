// Tells PSK31 from other signals that it explains better than noise does.
//
// Carriers, Morse, FSK, speech and the other variants all pass for weak PSK31. So a symbol's
// evidence counts as proof only beyond what such a signal could earn, and that is the more, the
// less the signal looks like weak PSK31: if it is strong, has no symbol clock, or repeats itself.
#pragma once

#include "psk31/waveform.h"

#include <array>

namespace gr::modemkit::psk31
{

class Impostors
{
public:
    // Two symbols without their neighbours, and the sample between them. The mean power is 1.
    void hear_samples(Complex from, Complex between, Complex to);

    // Returns the proof, in nats. `level` is the power that there is over that of the noise floor.
    float weigh(Complex step, float evidence, float level);

    // What came before a signal says little about it.
    void expect_signal();

    void hear_onset() { d_heard = 0; }

    bool suspected() const;

    float incoherence() const;

private:
    float predictability() const;
    float discount_at(float level) const;

    static constexpr int lags = 12;

    int d_heard = 0;
    float d_residual = 0, d_power = 0; // means, of the samples between symbols and at them

    std::array<Complex, lags> d_latest{}, d_autocorrelation{};
    Complex d_step = 0;
    int d_repeats = 0; // of that step
    float d_mean_proof = 0, d_quarter_proof = 0;
};

} // namespace gr::modemkit::psk31
