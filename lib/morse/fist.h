// How an operator sends: the speed, and how long and how even each kind of mark and gap is.
#pragma once

#include "morse/mark.h"

namespace gr::modemkit::morse
{

constexpr float dit_share = 0.56f;   // of the marks
constexpr float space_share = 0.33f; // of the gaps: those between characters
constexpr float word_share = 0.23f;  // of the gaps between characters

// The distribution of a length. Its logarithm follows Student's t, since people slip.
struct Length {
    float usual; // in dits
    float spread;

    float density(float log_ratio) const; // of ln(length / usual)
};

struct SpeedRange {
    float shortest_dit, longest_dit; // ticks
};

struct Fist {
    explicit Fist(float dit_ticks) : unit(dit_ticks) {}

    void learn(const Marks& marks, SpeedRange range);

    // The log-probability of each length up to `longest` frames of `step` ticks, to within `blur`
    // ticks. A space is a gap between characters.
    std::vector<float> scores(Length kind, int longest, int step, float blur) const;
    std::vector<float> space_scores(int longest, int step, float blur) const;

    float word_chance(float length) const; // that a space of so many ticks is between words
    bool separates_words(float length) const { return word_chance(length) > 0.5f; }

    bool is_plausible() const; // as Morse
    bool is_fast() const;      // beyond what is sent without a keyer
    bool has_keyer() const;    // the marks are even
    bool is_machine() const;   // even the gaps between letters are exact

    float unit; // ticks: half of a dit and the gap after it, at present
    Length dit{1, 0.16f}, dah{3, 0.14f}, gap{1, 0.18f}, letter{3.2f, 0.22f}, word{7.3f, 0.27f};
};

} // namespace gr::modemkit::morse
