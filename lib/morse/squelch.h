// Whether a reading is Morse at all: a sequential test of it against each null hypothesis.
// Only the signal, its timing and the code table count. Words never do.
#pragma once

#include "morse/hypothesis.h"

namespace gr::modemkit::morse
{

constexpr Tick longest_wait = ticks(12); // for a new signal to convince
constexpr float nearby_hz = 28;          // a line further off is another signal's
constexpr float to_resume = 12;          // evidence against noise that a known sender must show
constexpr float full_mark = 7;           // an LLR that leaves no doubt of a mark

// The LLRs of Morse against the null hypotheses.
struct Evidence {
    float against_noise = 0;
    Variants against_keying = 0, against_narrow_noise = 0;

    Evidence operator+(const Evidence& other) const;
    bool rejects_morse() const; // for something other than noise
};

// Of the pending marks from `first` up to `last`. A reading without findings has only that against
// noise.
Evidence evidence_of(const Hypothesis& hypothesis, std::size_t first = 0,
                     std::size_t last = SIZE_MAX);
float against_noise(const Marks& marks, std::size_t first = 0, std::size_t last = SIZE_MAX);

// Page's CUSUM: the evidence so far, with a ceiling so that the end of a signal soon shows.
class Cusum
{
public:
    void add(const Evidence& more);
    void pass_time(Tick lapse, const Fist& fist); // the drift term, by which silence ends it too

    // With the pending marks, and after `quiet` ticks without a character.
    bool has_ended(const Hypothesis& sender, Tick quiet) const;

private:
    Evidence d_evidence;
};

// The mean log-likelihood of a mark's timing: about -3 for clean Morse, and less for what only
// resembles it.
float mean_timing_score(const Marks& marks, Tick from);

// By how much the pending marks pass the hardest of the tests.
float margin(const Hypothesis& hypothesis);
bool is_promising(const Hypothesis& hypothesis);    // enough for a deeper reading
bool is_beyond_doubt(const Hypothesis& hypothesis); // so that no challenger need be sought
bool is_convincing(const Hypothesis& hypothesis, const Context& context);

// Whether enough has been heard to know the speed and the spacing, or all that will come.
bool knows_timing(const Hypothesis& hypothesis, const Context& context);

} // namespace gr::modemkit::morse
