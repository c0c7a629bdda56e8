// One hypothesis of who is sending: a signal and a fist, with the reading of the latest seconds
// that they give. Each reading refines both for the next, as in decision-directed estimation.
#pragma once

#include "morse/code_tree.h"
#include "morse/coupling.h"
#include "morse/energy_detector.h"
#include "morse/language.h"
#include "morse/matched_filter.h"
#include "morse/null_models.h"
#include "morse/settings.h"

namespace gr::modemkit::morse
{

// What is being read, and with what.
struct Context {
    const History& history;
    const CodeTree& tree;
    const Language& language;
    const WordState& words; // of the text that is decided
    SpeedRange range;
    Tick from; // where the undecided part of the input starts
    bool is_final;
    const Settings& settings;

    bool allows_energy_detector(float hz) const;
    bool prefers_energy_detector(const Impairments& found, bool is_in_use) const;
};

// How much a reading knows of Morse. Each takes longer than the one before.
enum class Depth {
    timing,   // marks and gaps, to learn from
    elements, // the same, and from here on the findings too
    characters,
    words
};

// What the marks are like, apart from their timing.
enum class Quality {
    faint, // too weak to tell
    pure,  // a keyed carrier, with silence around it
    rough, // the pitch or the level is unsteady, or something else is close by
};

// What the squelch needs to know of a reading.
struct Findings {
    // The LLRs of the null hypotheses, from the start of the undecided part to each pending mark's
    // end.
    std::vector<Variants> random_keying, narrow_noise;
    Quality quality = Quality::faint;
    Coupling coupling;
    bool is_jittery = false;
    float wide_noise = INFINITY; // behind the energy detector's filter, which hardly rings
    float gap_excess = 1;        // the noise in the gaps, over that on either side of the signal
};

class Hypothesis
{
public:
    Hypothesis(const Signal& first, float dit)
        : signal(first), fist(dit), d_least_noise(0.8f * first.noise)
    {
    }

    // Reads the undecided part again, and learns from the reading.
    void read(const Context& context, Depth depth);

    // Scores both readings on equal terms. Returns by how much `challenger` is the better from the
    // best moment for it to take over, and how many pending marks come before that.
    std::pair<float, std::size_t> lead_of(const Hypothesis& challenger,
                                          const Context& context) const;

    bool is_clear() const; // strong enough for few marks to be in doubt
    bool is_easy() const { return is_clear() && fist.has_keyer(); }
    bool resembles(const Hypothesis& other) const;
    void settle(std::size_t count); // the first pending marks are decided

    Signal signal;
    Fist fist;
    Marks settled, pending;
    Findings findings;
    bool is_familiar = false; // its speed is that of the last sender

private:
    bool is_weak() const;
    Tick first_needed(const Context& context) const;
    Marks known_marks(Tick until) const;
    float frames_in_dit(const Context& context) const;
    Durations durations(const Context& context, float dit) const;
    Marks decode(const Context& context, const Detector& detector, float dit) const;
    void score_nulls(const Durations& priors, const MarkScores& scores,
                     const MatchedFilter* matched);
    void assess(const Context& context, const EnergyDetector& energy, const Marks& marks,
                bool may_switch);

    // A reading of mere noise takes the peaks for marks, and then finds the gaps too quiet.
    float d_least_noise;
    Tick d_next_assessment = 0;
};

} // namespace gr::modemkit::morse
