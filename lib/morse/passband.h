// Spectra of the whole passband, in which the receiver looks for keyed tones.
#pragma once

#include "morse/mark.h"

namespace gr::modemkit::morse
{

constexpr int passband_size = 1024; // samples in a spectrum

// For each of `count` pieces of that size, a row of the amplitudes of `bins` bins from `first_bin`
// on, behind a Hann window. Negative bins are negative frequencies.
std::vector<float> amplitude_spectra(const Complex* pieces, int count, int first_bin, int bins);

} // namespace gr::modemkit::morse
