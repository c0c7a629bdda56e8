// Finds where the bits start. The timing is a hidden Markov chain that usually stays, may creep
// and seldom jumps. So it holds through fades, and through runs of zeros, which look the same half
// a bit later, and still moves at once when samples were dropped.
#pragma once

#include "rds/segment.h"

#include <deque>
#include <optional>

namespace gr::modemkit::rds
{

class Timing
{
public:
    static constexpr int lag = 12; // segments of hindsight

    Timing();

    // Gives the segment from `lag` calls ago, with its timing.
    std::optional<Segment> push(const Segment& segment);

private:
    static constexpr int states = 32; // timings in a bit
    using Chances = simd::Reals<states>;

    struct Step {
        Segment segment;
        Chances likelihood, forward;
    };

    Chances likelihood_of(const Segment& segment) const;
    static Chances spread(const Chances& chances);
    static float peak_of(const Chances& chances);

    std::array<Chances, samples_per_bit> d_interpolators;
    std::deque<Step> d_steps;
    Chances d_forward = 1;
};

} // namespace gr::modemkit::rds
