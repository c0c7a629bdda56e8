// Tells whether a pair of tones is RTTY, and of which speed and polarity: a generalised likelihood
// ratio test, in which a demodulator of each kind reads the same stretch of the history.
#pragma once

#include "rtty/demodulator.h"
#include "rtty/finder.h"

namespace gr::modemkit::rtty
{

// Whether both are tones at all. It costs a hundredth of `identify`.
bool are_tones(const History& history, const TonePair& pair, double since);

// How far from a sender's tones those of a clear signal in the next second are, in Hz; or zero.
double offset_from(const Sender& sender, const History& history, double since);

// Nothing, until one kind is clearly better than the others and than noise.
std::optional<Sender> identify(const History& history, const TonePair& pair, double since);

} // namespace gr::modemkit::rtty
