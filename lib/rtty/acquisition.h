// Tells whether a pair of tones is RTTY, and of which speed and polarity: a generalised likelihood
// ratio test, in which a demodulator of each kind reads the same stretch of the history.
#pragma once

#include "rtty/demodulator.h"
#include "rtty/finder.h"

namespace gr::modemkit::rtty
{

// How far from a sender's tones those of a clear signal in the next second are, in Hz; or zero.
double offset_from(const Sender& sender, const History& history, double since);

struct Identification {
    bool was_tried;               // a pair that is not two tones is turned away at little cost
    std::optional<Sender> sender; // once one kind is clearly better than the others and than noise
};

Identification identify(const History& history, const TonePair& pair, double since);

} // namespace gr::modemkit::rtty
