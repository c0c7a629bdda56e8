// The likeliest marks and gaps, by a semi-Markov Viterbi search with no code table. It is a tenth
// of the work of the trellis, and good enough to learn a sender's timing from.
#pragma once

#include "morse/durations.h"

namespace gr::modemkit::morse
{

// Each character has the symbol 0.
Marks segment(const Durations& durations, const MarkScores& scores);

} // namespace gr::modemkit::morse
