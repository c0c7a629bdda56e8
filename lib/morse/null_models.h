// What else might look like Morse. The squelch asks that Morse explain the input better than each
// of these null hypotheses does, by the log-likelihood ratio.
#pragma once

#include "morse/durations.h"
#include "morse/gauss_markov.h"

namespace gr::modemkit::morse
{

// A score for each of eight variants of a model.
using Variants = Lanes;

// Both give their LLR against noise alone, from the start of the passage to the end of each mark.

// A random telegraph signal: the same tone, keyed at random, at one of several rates. One tone of
// a teleprinter is like that, and so is a harmonic of a voice.
std::vector<Variants> random_keying(const Durations& durations, const MarkScores& scores,
                                    const Marks& marks);

// Narrow-band Gaussian noise that is as strong as a keyed tone of this `amplitude`, at one of
// several widths: a fading carrier, a ringing filter, or a crowd of signals.
std::vector<Variants> narrow_noise(const Baseband& baseband, float amplitude, Tick from,
                                   const Marks& marks);

} // namespace gr::modemkit::morse
