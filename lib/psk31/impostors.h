// Tells PSK31 from other signals that it explains better than noise does.
#pragma once

#include "psk31/waveform.h"

#include <algorithm>

namespace gr::modemkit::psk31
{

class Impostors
{
public:
    // `lead` is the error half way through a change of phase, times the conjugate of that change,
    // and `weight` the change's power. Both are relative to the signal's power.
    void hear_transition(Complex lead, float weight)
    {
        d_skew += lead.imag() - d_skew / memory;
        d_skew_weight += weight - d_skew_weight / memory;
    }

    void hear_symbol(Complex sample, float evidence)
    {
        d_heard = std::min(d_heard + 1, memory);
        d_fit += (evidence - d_fit) / d_heard;
        d_carrier += (sample - d_carrier) / float(carrier_memory);
        d_power += (std::norm(sample) - d_power) / carrier_memory;
    }

    // What came before a signal says nothing about it.
    void expect_signal() { d_heard = 0; }

    // `noise` is what the decoding leaves unexplained; `snr` is by the spectrum.
    bool suspected(float noise, double snr, bool is_new) const
    {
        // A carrier half the baud rate away passes for idling at the symbols' peaks. In between,
        // it swings round where PSK31 goes straight across, which gives a skew of 1/3.
        const bool is_skewed = std::abs(d_skew) > 0.22f * d_skew_weight;
        // Nearly half of Morse's power is carrier, and about a twentieth of PSK31's.
        const bool is_keyed = std::norm(d_carrier) > 0.2f * d_power && noise > 0.1f * d_power;
        // Another variant gives 0.1 to 0.4 nats a symbol. The right one gives over 1 at this SNR.
        // A strong signal may fall short through interference, but must first prove itself.
        const bool is_misfit = snr > 10 && d_fit < (is_new && snr > 40 ? 1.2f : 0.6f);
        return is_skewed || is_keyed || is_misfit;
    }

private:
    static constexpr int memory = 48, carrier_memory = 32; // symbols

    int d_heard = 0;
    float d_skew = 0, d_skew_weight = 0, d_fit = 0, d_power = 0;
    Complex d_carrier = 0;
};

} // namespace gr::modemkit::psk31
