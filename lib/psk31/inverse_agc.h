// Undoes the ducking of a receiver's AGC, for a signal too weak for the differential detector.
//
// Unlike a fade, a fall in gain takes the noise down too. So while it lasts, the power of the whole
// channel, which is mostly noise, tells the gain.
#pragma once

#include "psk31/history.h"

namespace gr::modemkit::psk31
{

class InverseAgc
{
public:
    // Once a symbol: the factor for its amplitude. A new duck is only looked for if `is_weak`.
    float gain(const History& history, Position peak, double freq, bool is_weak);

    // The signal has come out far too strong, so the gain is back or never fell.
    void cancel();

    float lasting_gain() const { return d_lasting; }

private:
    void end_duck();
    bool has_ducked(const History& history, Position peak, double freq, double wide) const;

    double d_usual_wide = 0, d_usual_narrow = 0; // mean powers: of the channel, and of the signal
    int d_ducked_for = 0;                        // symbols
    float d_lasting = 1;
};

} // namespace gr::modemkit::psk31
