// Chooses the frame that the vocoder is to speak, from the probabilities of its fields.
#pragma once

#include "cohpsk/speech_model.h"

namespace gr::modemkit::cohpsk
{

// The spectrum and level are minimum mean square error (MMSE) estimates in dB, quantised again.
// The pitch is the likeliest (MAP), since the mean of two pitches is like neither. A frame whose
// bits are all sure is left as it came, and a hopeless one is faded out.
PerField<int> estimate(const SpeechModel& model, const SoftBits& soft_bits,
                       const PerField<Distribution>& posteriors);

} // namespace gr::modemkit::cohpsk
