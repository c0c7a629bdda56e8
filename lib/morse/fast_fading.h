// Marks in fast Rayleigh fading, where the gain changes within a dah and can pass through zero.
//
// It is per-survivor processing: a Kalman filter runs through every possible mark, and starts from
// where that of the likeliest mark before it left off.
#pragma once

#include "morse/gauss_markov.h"

namespace gr::modemkit::morse
{

struct Fading {
    float corner_hz;
    bool is_coherent; // the transmitter keeps its phase from one mark to the next
    float llr = 0;    // of the marks that it was fitted to
};

// By maximum likelihood, from the marks of an earlier reading.
Fading fit_fading(const Baseband& baseband, float amplitude, const Marks& marks);

MarkScores score_in_fading(const Baseband& baseband, float amplitude, Fading fading, Grid grid,
                           int longest);

} // namespace gr::modemkit::morse
